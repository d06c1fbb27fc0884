find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
# Debian's CMake package for libzip demands its command-line tools.
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)

blockshop_module(io
  SOURCES
    archive.cpp bytes.cpp decode.cpp delimited.cpp durations.cpp grid.cpp number.cpp shop_builder.cpp source.cpp
    text.cpp workbook.cpp xml.cpp
    columns.cpp find_headings.cpp headings.cpp read_excel.cpp read_job_rows.cpp read_sheet_pair.cpp
    read_step_rows.cpp read_table.cpp routes.cpp read_instance.cpp write_instance.cpp write_plan.cpp
    json_shops.cpp json_tree.cpp number_lines.cpp plan_rows.cpp read_fjsplib.cpp read_json.cpp read_minizinc.cpp
    read_numbers.cpp read_or_library.cpp read_plan.cpp read_taillard.cpp
    data_rows.cpp placeholders.cpp units.cpp
  USES blockshop_model)
target_link_libraries(blockshop_io PRIVATE EXPAT::EXPAT PkgConfig::LIBZIP ZLIB::ZLIB nlohmann_json::nlohmann_json)
# Many small files: compiled one by one, they would spend most of their time on the same headers.
if(NOT CMAKE_UNITY_BUILD)
  set_target_properties(blockshop_io PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
endif()
