blockshop_module(model
  SOURCES earliest_times.cpp graph.cpp instance.cpp schedule.cpp taillard.cpp ticks.cpp turns.cpp verify.cpp
  USES blockshop_support)
