cmake_minimum_required(VERSION 3.25)
project(blockshop VERSION 0.1.0 DESCRIPTION "A solver for the blocking job shop" LANGUAGES CXX)

option(BLOCKSHOP_CLI "Build the blockshop program" ${PROJECT_IS_TOP_LEVEL})
option(BLOCKSHOP_INSTALL "Build the shared library, and the rules to install and package" ${PROJECT_IS_TOP_LEVEL})
option(BLOCKSHOP_PYTHON "Build the Python package; needs nanobind" OFF)
option(BLOCKSHOP_MPI "Run under mpirun and srun, if MPI is found" ON)
option(BLOCKSHOP_CUDA "Bound on GPUs, if the CUDA toolkit is found" ON)
option(BLOCKSHOP_SSE4 "Also compile the lanes for x86 processors that lack AVX2" ON)
option(BLOCKSHOP_TESTS "Build the tests, the emulated program and the benchmarks" OFF)
option(BLOCKSHOP_WERROR "Treat compiler warnings as errors" OFF)
set(BLOCKSHOP_CUDA_ARCHITECTURES all CACHE STRING "The GPUs to compile for, beside PTX: all, native, or a list")
set(BLOCKSHOP_SANITIZE "" CACHE STRING "A list for -fsanitize, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

# Boost has had CMake files of its own since 1.70, and CMake 3.30 warns unless they are used.
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)
endif()

include(cmake/Requirements.cmake)
include(cmake/Modules.cmake)

set(library_modules support model checker generators analysis io report search planner net worker master gpu solver)
foreach(module IN LISTS library_modules ITEMS cli)
  add_subdirectory(src/${module})
endforeach()
list(APPEND library_modules graph)  # src/model declares it
blockshop_optimise_lightly(-Og blockshop_cli blockshop_cluster blockshop_generators blockshop_gpu blockshop_mpi
  blockshop_net blockshop_solver)
blockshop_optimise_lightly(-O1 blockshop_codec blockshop_gpu_host blockshop_io blockshop_master blockshop_report
  blockshop_worker)

include(cmake/Library.cmake)
if(BLOCKSHOP_INSTALL)
  include(cmake/Install.cmake)
endif()
if(BLOCKSHOP_PYTHON)
  add_subdirectory(python)
endif()

if(BLOCKSHOP_TESTS OR (BLOCKSHOP_CLI AND PROJECT_IS_TOP_LEVEL AND NOT SKBUILD))
  # Without the tests, blockshop-emulated and blockshop-ptx are built only on request.
  if(NOT BLOCKSHOP_TESTS)
    set(on_request EXCLUDE_FROM_ALL)
  endif()
  add_subdirectory(tests/emulator ${on_request})
  add_subdirectory(tests/ptx ${on_request})
endif()
if(BLOCKSHOP_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
