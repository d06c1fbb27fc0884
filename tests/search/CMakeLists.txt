blockshop_test(search SOURCES node_test.cpp lane_batch_test.cpp lane_edges_test.cpp evaluator_test.cpp sampling_test.cpp
  USES blockshop_search)
