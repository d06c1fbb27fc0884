blockshop_module(generators SOURCES patterns.cpp taillard.cpp USES blockshop_model)
