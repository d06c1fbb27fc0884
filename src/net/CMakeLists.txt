blockshop_module(net SOURCES host.cpp in_process.cpp launcher.cpp USES blockshop_graph)

# The library runs in one process. Only the program talks to other ranks.
if(NOT BLOCKSHOP_CLI)
  return()
endif()

find_package(Boost 1.74 REQUIRED COMPONENTS serialization)
blockshop_module(codec SOURCES codec.cpp USES blockshop_net Boost::serialization)

if(BLOCKSHOP_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(BLOCKSHOP_MPI AND MPI_CXX_FOUND)
  blockshop_module(mpi SOURCES mpi_transport.cpp USES blockshop_codec)
  target_link_libraries(blockshop_mpi PRIVATE MPI::MPI_CXX)
else()
  message(STATUS "Blockshop: building without MPI")
  blockshop_module(mpi SOURCES mpi_absent.cpp USES blockshop_net)
endif()
