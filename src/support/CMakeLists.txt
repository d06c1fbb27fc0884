blockshop_module(support SOURCES atomic_file.cpp drafts.cpp)
