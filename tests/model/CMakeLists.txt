blockshop_test(model SOURCES instance_test.cpp schedule_test.cpp verify_test.cpp)
