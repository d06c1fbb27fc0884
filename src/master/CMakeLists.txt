find_package(ZLIB REQUIRED)
blockshop_module(master
  SOURCES best_plan.cpp checkpoint.cpp ledger.cpp master.cpp status_totals.cpp strategy.cpp
  USES blockshop_checker blockshop_net blockshop_search ZLIB::ZLIB)
