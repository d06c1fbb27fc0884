cmake_minimum_required(VERSION 3.25)
project(solve_shop LANGUAGES CXX)

# Uses an installed Blockshop, or with -DBLOCKSHOP_GIT_URL=... fetches and builds it.
if(BLOCKSHOP_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(blockshop GIT_REPOSITORY ${BLOCKSHOP_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(blockshop)
else()
  find_package(blockshop 0.1 REQUIRED)
endif()

add_executable(solve_shop solve_shop.cpp)
target_link_libraries(solve_shop PRIVATE blockshop::blockshop)
