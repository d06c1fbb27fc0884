blockshop_test(support SOURCES assertions_test.cpp atomic_file_test.cpp)
