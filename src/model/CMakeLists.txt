blockshop_module(model SOURCES
  atomic_file.cpp earliest_times.cpp graph.cpp instance.cpp schedule.cpp taillard.cpp ticks.cpp turns.cpp
  verify.cpp)
