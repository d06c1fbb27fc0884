blockshop_test(io
  SOURCES
    bare_numbers_test.cpp flow_shop_test.cpp json_test.cpp number_test.cpp plan_rules_test.cpp plan_test.cpp
    saved_forms_test.cpp table_test.cpp

    json_rules_test.cpp
  USES blockshop_io)
