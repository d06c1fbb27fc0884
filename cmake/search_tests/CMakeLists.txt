# The tests of the search alone, for a cross compiler: they need only fmt and Highway for the other processor.
cmake_minimum_required(VERSION 3.25)
project(blockshop_search_tests LANGUAGES CXX)
set(GOOGLETEST_SOURCE /usr/src/googletest CACHE PATH "GoogleTest's sources")

set(BUILD_GMOCK OFF CACHE BOOL "")
add_subdirectory(${GOOGLETEST_SOURCE} googletest EXCLUDE_FROM_ALL)
target_compile_options(gtest PRIVATE -O0)

get_filename_component(PROJECT_SOURCE_DIR ../.. ABSOLUTE)
include(../Modules.cmake)
foreach(module IN ITEMS support model checker generators analysis search)
  add_subdirectory(${PROJECT_SOURCE_DIR}/src/${module} ${module})
endforeach()

set(tests ${PROJECT_SOURCE_DIR}/tests)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${tests}/search/*_test.cpp)
file(GLOB helpers CONFIGURE_DEPENDS ${tests}/helpers/*.cpp)
add_executable(search_test ${sources} ${helpers})
# GoogleTest's headers cost more to optimise than the tests gain.
target_compile_options(search_test PRIVATE -O0)
set_source_files_properties(${helpers} PROPERTIES COMPILE_OPTIONS -O2)
target_include_directories(search_test PRIVATE ${tests})
target_compile_definitions(search_test PRIVATE BLOCKSHOP_FEW_ROUNDS BLOCKSHOP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(search_test PRIVATE blockshop_analysis blockshop_generators blockshop_search GTest::gtest_main)
