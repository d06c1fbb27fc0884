find_package(Boost 1.74 QUIET COMPONENTS context)
if(NOT TARGET Boost::context)
  if(BLOCKSHOP_TESTS)
    message(FATAL_ERROR "The CUDA emulator of the tests needs Boost.Context (libboost-context-dev).")
  endif()
  return()
endif()

# The scheduler stays out of the sanitizers' sight: they cannot follow its fibers, and must not see its locks.
add_library(cuda_emulator STATIC fiber_team.cpp machine.cpp memory.cpp runtime.cpp scheduler.cpp thread_team.cpp)
target_include_directories(cuda_emulator PUBLIC include ..)
target_link_libraries(cuda_emulator PRIVATE blockshop_settings Boost::context)
blockshop_compile_quickly(cuda_emulator blockshop_headers)
set_source_files_properties(fiber_team.cpp scheduler.cpp thread_team.cpp PROPERTIES
  COMPILE_OPTIONS "-fno-sanitize=all;-O2")
if(BLOCKSHOP_SANITIZE MATCHES thread)
  target_compile_definitions(cuda_emulator PRIVATE EMULATOR_UNDER_TSAN)
endif()

set(gpu ${PROJECT_SOURCE_DIR}/src/gpu)
set_source_files_properties(${gpu}/kernels.cu PROPERTIES
  LANGUAGE CXX COMPILE_OPTIONS "-Wno-unknown-pragmas;-fno-strict-aliasing")
blockshop_module(gpu_emulated
  SOURCES ${gpu}/kernels.cu ${gpu}/stream.cpp $<TARGET_OBJECTS:blockshop_gpu_host>
  USES blockshop_search cuda_emulator)

if(TARGET blockshop_cluster)
  blockshop_program(blockshop-emulated blockshop_gpu_emulated)
endif()
