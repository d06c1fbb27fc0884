blockshop_module(analysis SOURCES machine_use.cpp placements.cpp USES blockshop_checker)
