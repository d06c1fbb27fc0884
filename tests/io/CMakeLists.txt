blockshop_test(io
  SOURCES
    bare_numbers_test.cpp flow_shop_test.cpp json_test.cpp number_test.cpp plan_rules_test.cpp plan_test.cpp
    saved_forms_test.cpp

    fields_test.cpp json_rules_test.cpp text_test.cpp

    tables/column_roles_test.cpp tables/dates_test.cpp tables/exports_test.cpp tables/layouts_test.cpp tables/machine_tables_test.cpp
    tables/orders_test.cpp tables/template_test.cpp
  USES blockshop_codec blockshop_io blockshop_master)
