blockshop_test(model SOURCES calendar_test.cpp cells_test.cpp instance_test.cpp presolve_test.cpp schedule_test.cpp verify_test.cpp)
