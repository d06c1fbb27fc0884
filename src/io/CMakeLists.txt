blockshop_module(io SOURCES read.cpp write_instance.cpp write_plan.cpp USES blockshop_model)
