blockshop_test(search
  SOURCES
    evaluator_test.cpp lane_batch_test.cpp lane_edges_test.cpp line_test.cpp node_test.cpp reference_test.cpp
    rules_test.cpp sampling_test.cpp two_machines_test.cpp
  USES blockshop_search)
