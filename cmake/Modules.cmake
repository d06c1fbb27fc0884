# Compiler settings, and the function that declares one folder of src/ as a library.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(${CMAKE_CURRENT_LIST_DIR}/BuildTime.cmake)

find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

add_library(blockshop_settings INTERFACE)
target_include_directories(blockshop_settings INTERFACE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(blockshop_settings INTERFACE fmt::fmt Threads::Threads)
target_compile_options(blockshop_settings INTERFACE
  "$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-Wno-missing-field-initializers>"
  # GCC 12 reports overlaps and overflows in std::string that do not exist.
  "$<$<COMPILE_LANG_AND_ID:CXX,GNU>:-fno-semantic-interposition;-Wno-restrict;-Wno-stringop-overflow>"
  "$<$<AND:$<COMPILE_LANGUAGE:CXX>,$<BOOL:${BLOCKSHOP_WERROR}>>:-Werror>")
if(BLOCKSHOP_SANITIZE)
  # These builds are also the ones that check the solver's invariants, whatever the build type.
  target_compile_options(blockshop_settings INTERFACE
    "$<$<COMPILE_LANGUAGE:CXX>:-fsanitize=${BLOCKSHOP_SANITIZE};-fno-sanitize-recover=all;-UNDEBUG>")
  target_link_options(blockshop_settings INTERFACE -fsanitize=${BLOCKSHOP_SANITIZE})
endif()

blockshop_precompile(blockshop_headers ${blockshop_common_headers})

# blockshop_module(NAME SOURCES file... USES target...) declares the static library blockshop_NAME.
function(blockshop_module name)
  cmake_parse_arguments(MODULE "" "" "SOURCES;USES" ${ARGN})
  add_library(blockshop_${name} STATIC ${MODULE_SOURCES})
  target_link_libraries(blockshop_${name} PUBLIC blockshop_settings ${MODULE_USES})
  blockshop_compile_quickly(blockshop_${name} blockshop_headers)
endfunction()
