# cmake --install, find_package(blockshop), and the .deb that cpack makes.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/blockshop)
install(TARGETS blockshop_library EXPORT blockshop
  FILE_SET HEADERS INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT blockshop NAMESPACE blockshop:: FILE blockshopConfig.cmake DESTINATION ${package_dir})
write_basic_package_version_file(blockshopConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/blockshopConfigVersion.cmake DESTINATION ${package_dir})

install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
file(GLOB manual README.md)
install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN __pycache__ EXCLUDE)

# Libraries in a prefix of the user's, as on a cluster, must still be found after the installation.
set_target_properties(blockshop_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
if(NOT BLOCKSHOP_CLI)
  return()
endif()
set_target_properties(blockshop PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS blockshop)
if(EXISTS ${PROJECT_SOURCE_DIR}/jobs)
  install(DIRECTORY jobs DESTINATION ${CMAKE_INSTALL_DATADIR}/blockshop USE_SOURCE_PERMISSIONS)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The Blockshop project")
  set(CPACK_PACKAGE_DESCRIPTION
    "Schedules a job shop without buffers for the least makespan, and proves the\nplan optimal if time allows.")
  set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  if(BLOCKSHOP_MPI)
    set(CPACK_DEBIAN_PACKAGE_SUGGESTS openmpi-bin)
  endif()
  include(CPack)
endif()
