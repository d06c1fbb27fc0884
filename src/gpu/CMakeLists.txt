blockshop_module(gpu SOURCES absent.cpp USES blockshop_search)
