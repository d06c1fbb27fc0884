blockshop_test(report SOURCES analysis_test.cpp text_test.cpp ticks_test.cpp USES blockshop_report)
