if(NOT BLOCKSHOP_CLI)
  return()
endif()

find_package(CLI11 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

blockshop_module(cli
  SOURCES
    arguments.cpp command_line.cpp commands.cpp file_checks.cpp flag_values.cpp given_plan.cpp info_command.cpp
    memory_reserve.cpp plan_keeper.cpp read_flags.cpp selftest_command.cpp signals.cpp solve_command.cpp
    terminal.cpp

    display/figures.cpp display/progress_table.cpp display/shop_text.cpp display/summary.cpp
    selftest/exercises.cpp selftest/findings.cpp
  USES blockshop_report blockshop_io blockshop_search)
target_link_libraries(blockshop_cli PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(blockshop_cli PRIVATE BLOCKSHOP_VERSION="${PROJECT_VERSION}")
# CLI11 is slow to optimise, and parsing the arguments takes no time to speak of.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O0)

# blockshop_program(NAME GPU_LIBRARY) links the command line with one implementation of gpu/devices.hpp.
# The solver calls that library without naming it, so it is linked whole, wherever it stands in the line.
function(blockshop_program name gpu_library)
  add_executable(${name} ${PROJECT_SOURCE_DIR}/src/cli/main.cpp)
  target_link_libraries(${name} PRIVATE
    blockshop_cli blockshop_cluster "$<LINK_LIBRARY:WHOLE_ARCHIVE,${gpu_library}>")
endfunction()

if(TARGET blockshop_cluster)
  blockshop_program(blockshop blockshop_gpu)
endif()
