find_package(GTest REQUIRED)

blockshop_module(test_helpers
  SOURCES helpers/enumerate.cpp helpers/enumerate_rules.cpp helpers/random_parts.cpp helpers/ruled_shops.cpp
    helpers/shops.cpp
  USES blockshop_analysis blockshop_generators blockshop_graph fmt::fmt)
target_include_directories(blockshop_test_helpers PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(blockshop_test_helpers PRIVATE BLOCKSHOP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

blockshop_precompile(blockshop_test_headers ${blockshop_common_headers} <gtest/gtest.h>)
# scripts/tidy.py precompiles the same headers for clang-tidy.
list(TRANSFORM blockshop_common_headers PREPEND "#include " OUTPUT_VARIABLE includes)
list(JOIN includes "\n" includes)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/library_headers.hpp CONTENT "${includes}\n#include <gtest/gtest.h>\n")
target_link_libraries(blockshop_test_headers PRIVATE GTest::gtest)
target_compile_options(blockshop_test_headers PRIVATE -O0)

# A target of tests compiles as one file, unoptimised: optimising GoogleTest costs more than the tests gain.
function(blockshop_compile_tests target)
  blockshop_compile_quickly(${target} blockshop_test_headers)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
  # The precompiled header was made with -fPIC, and does not fit a program's -fPIE.
  target_compile_options(${target} PRIVATE -O0 -fPIC)
endfunction()

add_custom_target(unit_tests)
add_custom_target(thread_tests)

# blockshop_test(NAME SOURCES file... USES target... LABELS label...) declares the program NAME_test.
# The label "threads" also runs it under ThreadSanitizer.
function(blockshop_test name)
  cmake_parse_arguments(TEST "" "" "SOURCES;USES;LABELS" ${ARGN})
  add_executable(${name}_test ${TEST_SOURCES})
  set_target_properties(${name}_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  blockshop_compile_tests(${name}_test)
  target_link_libraries(${name}_test PRIVATE ${TEST_USES} blockshop_test_helpers GTest::gtest_main)
  add_test(NAME ${name} COMMAND ${name}_test --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES LABELS "unit;${TEST_LABELS}" TIMEOUT 900)
  add_dependencies(unit_tests ${name}_test)
  if("threads" IN_LIST TEST_LABELS)
    add_dependencies(thread_tests ${name}_test)
  endif()
endfunction()

foreach(folder IN ITEMS support model checker io report search planner net master simulation solver gpu)
  add_subdirectory(${folder})
endforeach()
