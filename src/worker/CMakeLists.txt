blockshop_module(worker
  SOURCES rank_state.cpp search_thread.cpp rank_threads.cpp worker.cpp
  USES blockshop_net blockshop_planner blockshop_search)
