find_package(GTest REQUIRED)

blockshop_module(test_helpers
  SOURCES helpers/enumerate.cpp helpers/enumerate_rules.cpp helpers/random_parts.cpp helpers/ruled_shops.cpp
    helpers/shops.cpp
  USES blockshop_analysis blockshop_generators blockshop_graph fmt::fmt)
target_include_directories(blockshop_test_helpers PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(blockshop_test_helpers PRIVATE BLOCKSHOP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

add_custom_target(unit_tests)
add_custom_target(thread_tests)

# blockshop_test(NAME SOURCES file... USES target... LABELS label...) declares the program NAME_test.
# Its files compile as one, unoptimised: GoogleTest's headers cost more than the tests do.
# The label "threads" also runs it under ThreadSanitizer.
function(blockshop_test name)
  cmake_parse_arguments(TEST "" "" "SOURCES;USES;LABELS" ${ARGN})
  add_executable(${name}_test ${TEST_SOURCES})
  set_target_properties(${name}_test PROPERTIES
    UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_compile_options(${name}_test PRIVATE -O0)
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
