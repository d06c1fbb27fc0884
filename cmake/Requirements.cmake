# Looks for all libraries before any is required, so that one message names everything that is missing.
set(missing_packages "")

# A conda environment's compiler cannot use the system's libraries, which CMake would find first.
cmake_path(GET CMAKE_CXX_COMPILER PARENT_PATH compiler_folder)
cmake_path(GET compiler_folder PARENT_PATH compiler_prefix)
if(EXISTS "${compiler_prefix}/conda-meta")
  list(APPEND CMAKE_PREFIX_PATH "${compiler_prefix}")
endif()

macro(blockshop_look_for debian_package name)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    list(APPEND missing_packages ${debian_package})
  endif()
endmacro()

blockshop_look_for(libexpat1-dev EXPAT)
blockshop_look_for(libfmt-dev fmt)
blockshop_look_for(libhwy-dev hwy)
blockshop_look_for(nlohmann-json3-dev nlohmann_json)
blockshop_look_for(pkg-config PkgConfig)
blockshop_look_for(zlib1g-dev ZLIB)
# Debian's CMake files for libzip fail unless its tools are installed too.
find_path(BLOCKSHOP_ZIP_HEADER_DIR zip.h)
if(NOT BLOCKSHOP_ZIP_HEADER_DIR)
  list(APPEND missing_packages libzip-dev)
endif()
# Debian has no CMake files for utf8proc.
find_path(BLOCKSHOP_UTF8PROC_HEADER_DIR utf8proc.h)
if(NOT BLOCKSHOP_UTF8PROC_HEADER_DIR)
  list(APPEND missing_packages libutf8proc-dev)
endif()
if(BLOCKSHOP_CLI)
  set(missing_for_the_library ${missing_packages})
  blockshop_look_for(libboost-serialization-dev Boost COMPONENTS serialization)
  blockshop_look_for(libcli11-dev CLI11)
  # The Python package is of use without its command, which then says what it lacks.
  if(SKBUILD AND missing_packages AND NOT missing_for_the_library)
    list(JOIN missing_packages " and " missing_for_the_command)
    message(WARNING "The package will have no blockshop command, which needs ${missing_for_the_command}.")
    set(BLOCKSHOP_CLI OFF)
    set(missing_packages "")
  endif()
endif()
if(BLOCKSHOP_PYTHON)
  blockshop_look_for(python3-dev Python 3.10 COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
endif()

if(missing_packages)
  list(SORT missing_packages)
  list(JOIN missing_packages " " missing_packages)
  message(FATAL_ERROR
    "Blockshop needs libraries that were not found. On Debian or Ubuntu, run\n"
    "    sudo apt install ${missing_packages}\n"
    "Elsewhere, install their equivalents, and name their prefix in CMAKE_PREFIX_PATH if need be. "
    "Without root, environment.yml makes a conda environment that has them all.")
endif()
