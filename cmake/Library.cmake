# blockshop::blockshop, the public API as one library. It runs in one process: only the program uses MPI.
# The installed one is shared, so that its users need none of our dependencies' headers. Inside another
# project it is static, so that there is nothing of ours to install.
if(BLOCKSHOP_INSTALL)
  add_library(blockshop_library SHARED)
  target_link_options(blockshop_library PRIVATE LINKER:--exclude-libs,ALL)
  if(NOT BLOCKSHOP_SANITIZE)
    target_link_options(blockshop_library PRIVATE LINKER:--no-undefined)
  endif()
else()
  add_library(blockshop_library STATIC)
endif()
add_library(blockshop::blockshop ALIAS blockshop_library)

foreach(module IN LISTS library_modules)
  target_sources(blockshop_library PRIVATE $<TARGET_OBJECTS:blockshop_${module}>)
  target_link_libraries(blockshop_library PRIVATE blockshop_${module})
endforeach()

file(GLOB public_headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/blockshop/*.hpp)
target_sources(blockshop_library PUBLIC
  FILE_SET HEADERS BASE_DIRS ${PROJECT_SOURCE_DIR}/include FILES ${public_headers})
target_compile_features(blockshop_library PUBLIC cxx_std_20)
set_target_properties(blockshop_library PROPERTIES
  OUTPUT_NAME blockshop EXPORT_NAME blockshop LINKER_LANGUAGE CXX
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
