# The host code that does not call CUDA. The emulated program links the same objects.
add_library(blockshop_gpu_host OBJECT EXCLUDE_FROM_ALL
  audit.cpp device_pool.cpp gpu_evaluator.cpp listing.cpp sizing.cpp tables.cpp)
target_link_libraries(blockshop_gpu_host PRIVATE blockshop_search)

if(BLOCKSHOP_CUDA)
  find_package(CUDAToolkit 12 QUIET)
endif()
if(NOT BLOCKSHOP_CUDA OR NOT CUDAToolkit_FOUND OR NOT CUDAToolkit_NVCC_EXECUTABLE)
  message(STATUS "Blockshop: building without CUDA")
  blockshop_module(gpu SOURCES absent.cpp USES blockshop_search)
  return()
endif()

# Machine code for an architecture also runs on later ones of its tens, and the PTX on all that follow.
set(BLOCKSHOP_CUDA_ARCHITECTURES "75;80;86;89;90;100;120" CACHE STRING "The GPUs to compile for, beside PTX")
execute_process(COMMAND ${CUDAToolkit_NVCC_EXECUTABLE} --list-gpu-code OUTPUT_VARIABLE known)
set(codes compute_75)
foreach(architecture IN LISTS BLOCKSHOP_CUDA_ARCHITECTURES)
  if(known MATCHES "sm_${architecture}\n")
    string(APPEND codes ",sm_${architecture}")
  else()
    message(STATUS "Blockshop: this nvcc does not know sm_${architecture}; such GPUs will use the PTX")
  endif()
endforeach()
message(STATUS "Blockshop: building with CUDA ${CUDAToolkit_VERSION} for ${codes}")

# One command compiles the one CUDA file. Enabling the language would bind every project that links with this.
set(kernels ${CMAKE_CURRENT_BINARY_DIR}/kernels.o)
add_custom_command(OUTPUT ${kernels}
  BYPRODUCTS ${PROJECT_BINARY_DIR}/ptxas.txt
  COMMAND ${CMAKE_COMMAND} -DNVCC=${CUDAToolkit_NVCC_EXECUTABLE} -DHOST_COMPILER=${CMAKE_CXX_COMPILER}
          -DCODES=${codes} -DOBJECT=${kernels} -DREPORT=${PROJECT_BINARY_DIR}/ptxas.txt
          -P ${CMAKE_CURRENT_SOURCE_DIR}/compile_kernels.cmake
  DEPENDS kernels.cu block.cuh block_node.cuh layout.hpp compile_kernels.cmake
  COMMENT "Building the CUDA kernels"
  VERBATIM)

blockshop_module(gpu SOURCES stream.cpp ${kernels} $<TARGET_OBJECTS:blockshop_gpu_host> USES blockshop_search)
target_link_libraries(blockshop_gpu PRIVATE CUDA::cudart_static)
