# It calls src/gpu/devices.hpp, whose implementation the final program chooses.
blockshop_module(solver
  SOURCES after_proof.cpp gpu_shares.cpp run.cpp solve.cpp starting_point.cpp thread_configs.cpp
  USES blockshop_master blockshop_worker)

if(BLOCKSHOP_CLI)
  blockshop_module(cluster SOURCES cluster.cpp USES blockshop_solver blockshop_mpi)
endif()
