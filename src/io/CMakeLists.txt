find_package(EXPAT REQUIRED)
# Part of glibc, but a library of its own in a conda environment.
find_package(Iconv REQUIRED)
find_package(ZLIB REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
# Debian's CMake package for libzip demands its command-line tools.
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET GLOBAL libutf8proc)

blockshop_module(io
  SOURCES
    plans/finer_ticks.cpp plans/label_index.cpp plans/plan_rows.cpp plans/plan_table.cpp plans/plan_times.cpp
    plans/plan_workbook.cpp plans/read_plan.cpp plans/write_plan.cpp

    sheets/sheet_cell.cpp sheets/workbook_writer.cpp sheets/zip_writer.cpp

    shops/number_lines.cpp shops/read_fjsplib.cpp shops/read_flow_shop.cpp
    shops/read_instance.cpp shops/read_minizinc.cpp shops/read_numbers.cpp
    shops/read_or_library.cpp shops/read_taillard.cpp shops/shop_builder.cpp shops/write_instance.cpp

    shops/tabular/data_rows.cpp shops/tabular/read_job_rows.cpp shops/tabular/read_line_rows.cpp
    shops/tabular/read_routes.cpp shops/tabular/read_sheet_pair.cpp shops/tabular/read_sheets.cpp
    shops/tabular/read_step_rows.cpp shops/tabular/routes.cpp shops/tabular/table.cpp
    shops/tabular/table_files.cpp shops/tabular/table_kinds.cpp shops/tabular/write_template.cpp

    shops/tabular/rules/add_rules.cpp shops/tabular/rules/calendar_tables.cpp shops/tabular/rules/changeovers.cpp
    shops/tabular/rules/down_times.cpp shops/tabular/rules/job_fields.cpp shops/tabular/rules/machine_tables.cpp
    shops/tabular/rules/orders.cpp shops/tabular/rules/quantities.cpp shops/tabular/rules/rule_cells.cpp
    shops/tabular/rules/shift_table.cpp
    shops/tabular/rules/step_fields.cpp

    tables/column_checks.cpp tables/column_sample.cpp tables/columns.cpp tables/delimited.cpp
    tables/durations.cpp tables/find_headings.cpp tables/grid.cpp tables/heading_words.cpp tables/headings.cpp
    tables/json_tree.cpp tables/route_text.cpp tables/time_units.cpp tables/workbook.cpp

    text/archive.cpp text/bytes.cpp text/decode.cpp text/number.cpp text/placeholders.cpp text/source.cpp
    text/text.cpp text/typed_dates.cpp text/xml.cpp

    shops/shop_flags.cpp shops/stated_times.cpp

    shops/json/fields.cpp shops/json/json_shops.cpp shops/json/read_calendar.cpp shops/json/read_json.cpp
    shops/json/rules.cpp shops/json/write_json.cpp
  USES blockshop_analysis blockshop_generators)
target_link_libraries(blockshop_io PRIVATE
  EXPAT::EXPAT Iconv::Iconv PkgConfig::LIBZIP PkgConfig::UTF8PROC ZLIB::ZLIB nlohmann_json::nlohmann_json)
