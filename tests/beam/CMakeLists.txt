blockshop_test(beam SOURCES beam_test.cpp planner_test.cpp score_test.cpp USES blockshop_beam)
