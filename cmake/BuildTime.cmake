# What keeps a build short: the compiler cache, precompiled headers, and compiling several files as one.

# With relative paths, a second checkout or a package build finds the first one's objects in the cache.
find_program(BLOCKSHOP_CCACHE ccache DOC "The compiler cache, or OFF")
if(BLOCKSHOP_CCACHE AND PROJECT_IS_TOP_LEVEL AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${BLOCKSHOP_CCACHE})
  set(CMAKE_CUDA_COMPILER_LAUNCHER ${CMAKE_CXX_COMPILER_LAUNCHER})
endif()
# Without this setting, ccache does not store what was compiled with a precompiled header.
if(CMAKE_CXX_COMPILER_LAUNCHER MATCHES ccache)
  list(PREPEND CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros)
endif()

# Parsing these takes longer than compiling most of the files that include them.
set(blockshop_common_headers
  <fmt/format.h> <algorithm> <array> <atomic> <chrono> <cmath> <condition_variable> <deque> <filesystem>
  <fstream> <functional> <map> <memory> <mutex> <numeric> <optional> <queue> <random> <ranges> <set> <span>
  <string> <thread> <unordered_map> <unordered_set> <variant> <vector>)

# blockshop_precompile(NAME header...) declares the target NAME, which holds a precompiled header.
function(blockshop_precompile name)
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "")
  add_library(${name} OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  target_link_libraries(${name} PRIVATE blockshop_settings)
  target_precompile_headers(${name} PRIVATE ${ARGN})
endfunction()

# blockshop_compile_quickly(TARGET PRECOMPILED) compiles the target's files in batches, and with the header of the
# target PRECOMPILED. Only GCC uses the header: clang-tidy would need it built, and clang's defeats the cache.
function(blockshop_compile_quickly target precompiled)
  # Files in one batch share their instances of templates. Larger batches would make a small change slow.
  if(NOT CMAKE_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 26)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    target_precompile_headers(${target} REUSE_FROM ${precompiled})
    cmake_language(EVAL CODE "cmake_language(DEFER CALL blockshop_exempt_files_with_options ${target})")
  endif()
endfunction()

# A precompiled header does not fit a file that has compiler options of its own.
function(blockshop_exempt_files_with_options target)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.(cpp|cu)$")
  foreach(source IN LISTS sources)
    get_source_file_property(options ${source} COMPILE_OPTIONS)
    if(options)
      set_source_files_properties(${source} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
    endif()
  endforeach()
endfunction()

# blockshop_optimise_lightly(LEVEL TARGET...) is for code in which a solve spends next to no time.
function(blockshop_optimise_lightly level)
  foreach(target IN LISTS ARGN)
    if(TARGET ${target} AND NOT BLOCKSHOP_SANITIZE)
      target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:${level}>)
    endif()
  endforeach()
endfunction()
