blockshop_test(gantt SOURCES analysis_test.cpp text_test.cpp USES blockshop_gantt)
