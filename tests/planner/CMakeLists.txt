blockshop_test(planner
  SOURCES beam_test.cpp competition_test.cpp job_order_test.cpp planner_test.cpp rules_test.cpp score_test.cpp
  USES blockshop_planner)
