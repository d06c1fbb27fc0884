cmake_minimum_required(VERSION 3.25)
project(blockshop VERSION 0.1.0 DESCRIPTION "A solver for the blocking job shop" LANGUAGES CXX)

option(BLOCKSHOP_CLI "Build the blockshop program" ${PROJECT_IS_TOP_LEVEL})
option(BLOCKSHOP_MPI "Run under mpirun and srun, if MPI is found" ON)
option(BLOCKSHOP_CUDA "Bound on GPUs, if the CUDA toolkit is found" ON)
option(BLOCKSHOP_TESTS "Build the tests, the emulated program and the benchmarks" OFF)
option(BLOCKSHOP_WERROR "Treat compiler warnings as errors" OFF)
set(BLOCKSHOP_SANITIZE "" CACHE STRING "A list for -fsanitize, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(cmake/Modules.cmake)

foreach(module IN ITEMS model io gantt search beam net worker master gpu cli)
  if(EXISTS ${PROJECT_SOURCE_DIR}/src/${module}/CMakeLists.txt)
    add_subdirectory(src/${module})
  endif()
endforeach()

if(BLOCKSHOP_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
