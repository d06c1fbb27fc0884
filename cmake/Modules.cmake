# Compiler settings, and the function that declares one folder of src/ as a library.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# With relative paths, a second checkout or a package build finds the first one's objects in the cache.
find_program(BLOCKSHOP_CCACHE ccache DOC "The compiler cache, or OFF")
if(BLOCKSHOP_CCACHE AND PROJECT_IS_TOP_LEVEL AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${BLOCKSHOP_CCACHE})
  set(CMAKE_CUDA_COMPILER_LAUNCHER ${CMAKE_CXX_COMPILER_LAUNCHER})
endif()

find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

add_library(blockshop_settings INTERFACE)
target_include_directories(blockshop_settings INTERFACE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(blockshop_settings INTERFACE fmt::fmt Threads::Threads)
target_compile_options(blockshop_settings INTERFACE
  "$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-Wno-missing-field-initializers>"
  # GCC 12 reports overlaps in std::string that do not exist.
  "$<$<COMPILE_LANG_AND_ID:CXX,GNU>:-fno-semantic-interposition;-Wno-restrict>"
  "$<$<AND:$<COMPILE_LANGUAGE:CXX>,$<BOOL:${BLOCKSHOP_WERROR}>>:-Werror>")
if(BLOCKSHOP_SANITIZE)
  target_compile_options(blockshop_settings INTERFACE
    "$<$<COMPILE_LANGUAGE:CXX>:-fsanitize=${BLOCKSHOP_SANITIZE};-fno-sanitize-recover=all>")
  target_link_options(blockshop_settings INTERFACE -fsanitize=${BLOCKSHOP_SANITIZE})
endif()

# blockshop_module(NAME SOURCES file... USES target...) declares the static library blockshop_NAME.
function(blockshop_module name)
  cmake_parse_arguments(MODULE "" "" "SOURCES;USES" ${ARGN})
  add_library(blockshop_${name} STATIC ${MODULE_SOURCES})
  target_link_libraries(blockshop_${name} PUBLIC blockshop_settings ${MODULE_USES})
  # Compiled one by one, the many small files would spend most of their time on the same headers.
  if(NOT CMAKE_UNITY_BUILD)
    set_target_properties(blockshop_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
  endif()
endfunction()
