execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# The stable ABI applies where pyproject.toml has asked for it, from Python 3.12 on.
nanobind_add_module(blockshop_python STABLE_ABI NB_SUPPRESS_WARNINGS bindings.cpp)
foreach(library IN ITEMS nanobind-static nanobind-static-abi3)
  if(TARGET ${library})
    # One by one, its files would spend most of their time on the same headers.
    set_target_properties(${library} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
endforeach()
target_link_libraries(blockshop_python PRIVATE blockshop_settings
  blockshop_solver blockshop_report blockshop_io "$<LINK_LIBRARY:WHOLE_ARCHIVE,blockshop_gpu>")
target_link_options(blockshop_python PRIVATE LINKER:--exclude-libs,ALL)
target_compile_definitions(blockshop_python PRIVATE BLOCKSHOP_VERSION="${PROJECT_VERSION}")
set_target_properties(blockshop_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY blockshop INSTALL_RPATH_USE_LINK_PATH ON)

if(SKBUILD)
  install(TARGETS blockshop_python LIBRARY DESTINATION blockshop)
  add_custom_target(wheel_contents DEPENDS blockshop_python $<TARGET_NAME_IF_EXISTS:blockshop>)
  if(BLOCKSHOP_CLI)
    set_target_properties(blockshop PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
    install(TARGETS blockshop RUNTIME DESTINATION blockshop/bin)
  endif()
else()
  # With the sources linked in beside the module, build/python can be put on PYTHONPATH.
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} blockshop/*.py* blockshop/py.typed)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/blockshop)
  foreach(source IN LISTS sources)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${source} ${CMAKE_CURRENT_BINARY_DIR}/${source} SYMBOLIC)
  endforeach()
endif()
