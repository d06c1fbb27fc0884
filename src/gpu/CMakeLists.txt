# The host code that does not call CUDA. The emulated program links the same objects.
add_library(blockshop_gpu_host OBJECT EXCLUDE_FROM_ALL
  audit.cpp device_pool.cpp gpu_evaluator.cpp listing.cpp sizing.cpp)
target_link_libraries(blockshop_gpu_host PRIVATE blockshop_search)
blockshop_compile_quickly(blockshop_gpu_host blockshop_headers)

if(BLOCKSHOP_CUDA)
  find_package(CUDAToolkit QUIET)
endif()
set(nvcc_status absent)
if(BLOCKSHOP_CUDA AND CUDAToolkit_VERSION AND CUDAToolkit_VERSION VERSION_LESS 12)
  message(WARNING
    "CUDA ${CUDAToolkit_VERSION} is too old, so GPUs will not be used: Blockshop needs 12.0 or later. "
    "This nvcc is ${CUDAToolkit_NVCC_EXECUTABLE}. Put a newer one on the path, and configure with --fresh.")
elseif(BLOCKSHOP_CUDA AND CUDAToolkit_FOUND AND CUDAToolkit_NVCC_EXECUTABLE)
  # nvcc refuses compilers that are newer than itself, and that must not cost the user the whole build.
  execute_process(COMMAND ${CUDAToolkit_NVCC_EXECUTABLE} -ccbin ${CMAKE_CXX_COMPILER} -E -x cu /dev/null
    RESULT_VARIABLE nvcc_status OUTPUT_QUIET ERROR_VARIABLE complaint)
  if(NOT nvcc_status EQUAL 0)
    message(WARNING "nvcc does not work with ${CMAKE_CXX_COMPILER}, so GPUs will not be used:\n${complaint}")
  endif()
endif()
if(NOT nvcc_status EQUAL 0)
  message(STATUS "Blockshop: building without CUDA")
  blockshop_module(gpu SOURCES absent.cpp USES blockshop_search)
  return()
endif()

# Machine code for an architecture also runs on later ones of its tens, and the PTX on all that follow.
set(architectures ${BLOCKSHOP_CUDA_ARCHITECTURES})
if(architectures STREQUAL "all")
  set(architectures 70 75 80 86 89 90 100 120)
elseif(architectures STREQUAL "native")
  execute_process(COMMAND nvidia-smi --query-gpu=compute_cap --format=csv,noheader OUTPUT_VARIABLE listed ERROR_QUIET)
  string(REGEX MATCHALL "[0-9]+\\.[0-9]" architectures "${listed}")
  string(REPLACE "." "" architectures "${architectures}")
  list(REMOVE_DUPLICATES architectures)
endif()
execute_process(COMMAND ${CUDAToolkit_NVCC_EXECUTABLE} --list-gpu-code OUTPUT_VARIABLE known)
# The PTX is for the oldest GPU that suits both this nvcc and the kernels, whose __grid_constant__ needs 7.0.
string(REGEX MATCHALL "[0-9]+" usable "${known}")
list(FILTER usable EXCLUDE REGEX "^[1-6].$")
list(SORT usable COMPARE NATURAL)
list(GET usable 0 oldest)
set(codes compute_${oldest})
foreach(architecture IN LISTS architectures)
  if(architecture IN_LIST usable)
    string(APPEND codes ",sm_${architecture}")
  elseif(architecture LESS oldest)
    message(STATUS "Blockshop: with this nvcc GPUs must be sm_${oldest} or later; sm_${architecture} is left out")
  else()
    message(STATUS "Blockshop: this nvcc does not know sm_${architecture}; such GPUs will use the PTX")
  endif()
endforeach()
message(STATUS "Blockshop: building with CUDA ${CUDAToolkit_VERSION} for ${codes}")

# nvcc is called by hand, since enabling the language would bind every project that links with this.
set(source ${CMAKE_CURRENT_SOURCE_DIR}/kernels.cu)
set(nvcc ${CMAKE_CUDA_COMPILER_LAUNCHER} ${CUDAToolkit_NVCC_EXECUTABLE}
  -std=c++20 -O2 --expt-relaxed-constexpr -ccbin ${CMAKE_CXX_COMPILER} -Wno-deprecated-gpu-targets
  -arch=compute_${oldest} -I${PROJECT_SOURCE_DIR}/src -I${PROJECT_SOURCE_DIR}/include)
file(GLOB headers *.cuh pool.hpp ../search/bounding/* ../model/graph/subtree.hpp ../model/graph/penalty.hpp)
set(kernels ${CMAKE_CURRENT_BINARY_DIR}/kernels.o)
add_custom_command(OUTPUT ${kernels}
  BYPRODUCTS ${PROJECT_BINARY_DIR}/ptxas.txt
  COMMAND ${CMAKE_COMMAND} "-DNVCC=${nvcc}" -DCODES=${codes} -DSOURCE=${source}
          -DOBJECT=${kernels} -DREPORT=${PROJECT_BINARY_DIR}/ptxas.txt
          -P ${CMAKE_CURRENT_SOURCE_DIR}/compile_kernels.cmake
  DEPENDS ${source} ${headers} compile_kernels.cmake
  COMMENT "Building the CUDA kernels"
  VERBATIM)
add_custom_target(blockshop_kernels DEPENDS ${kernels})

# The same PTX with the lines of its source, for the tests' interpreter.
add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/kernels.ptx
  COMMAND ${nvcc} -ptx -lineinfo ${source} -o ${PROJECT_BINARY_DIR}/kernels.ptx
  DEPENDS ${source} ${headers}
  COMMENT "Building the kernels' PTX"
  VERBATIM)
add_custom_target(blockshop_kernels_ptx DEPENDS ${PROJECT_BINARY_DIR}/kernels.ptx)
set_target_properties(blockshop_kernels_ptx PROPERTIES BLOCKSHOP_CAPABILITY ${oldest})

blockshop_module(gpu SOURCES stream.cpp ${kernels} $<TARGET_OBJECTS:blockshop_gpu_host> USES blockshop_search)
add_dependencies(blockshop_gpu blockshop_kernels)
target_link_libraries(blockshop_gpu PRIVATE CUDA::cudart_static)
