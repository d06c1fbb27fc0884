find_package(ZLIB REQUIRED)

blockshop_module(master
  SOURCES census.cpp checkpoint.cpp ledger.cpp master.cpp run.cpp solve.cpp starting_point.cpp strategy.cpp
  USES blockshop_worker ZLIB::ZLIB)

if(BLOCKSHOP_CLI)
  blockshop_module(cluster SOURCES cluster.cpp USES blockshop_master blockshop_mpi)
endif()
