blockshop_module(ptx SOURCES access.cpp arithmetic.cpp interpreter.cpp program.cpp syntax.cpp warp_calls.cpp)
target_include_directories(blockshop_ptx PUBLIC ..)
if(NOT BLOCKSHOP_SANITIZE)
  # The loops over lanes vectorise.
  target_compile_options(blockshop_ptx PRIVATE -O3)
endif()

if(NOT TARGET blockshop_kernels_ptx OR NOT TARGET cuda_emulator)
  return()
endif()

get_target_property(capability blockshop_kernels_ptx BLOCKSHOP_CAPABILITY)
set_source_files_properties(kernels.cpp PROPERTIES
  OBJECT_DEPENDS ${PROJECT_BINARY_DIR}/kernels.ptx
  COMPILE_DEFINITIONS "BLOCKSHOP_PTX_FILE=\"${PROJECT_BINARY_DIR}/kernels.ptx\";BLOCKSHOP_CAPABILITY=${capability}")
blockshop_module(gpu_interpreted
  SOURCES kernels.cpp ${PROJECT_SOURCE_DIR}/src/gpu/stream.cpp $<TARGET_OBJECTS:blockshop_gpu_host>
  USES blockshop_search blockshop_ptx cuda_emulator)
add_dependencies(blockshop_gpu_interpreted blockshop_kernels_ptx)

if(TARGET blockshop_cluster)
  blockshop_program(blockshop-ptx blockshop_gpu_interpreted)
endif()
