blockshop_module(search SOURCES leaf.cpp node.cpp USES blockshop_model)
