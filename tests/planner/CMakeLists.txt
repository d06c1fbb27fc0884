blockshop_test(planner SOURCES beam_test.cpp planner_test.cpp score_test.cpp USES blockshop_planner)
