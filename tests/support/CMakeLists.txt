blockshop_test(support SOURCES atomic_file_test.cpp)
