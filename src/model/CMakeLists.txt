blockshop_module(model
  SOURCES
    cells.cpp earliest_times.cpp equal_jobs.cpp graph.cpp instance.cpp job_order.cpp objective.cpp patterns.cpp
    schedule.cpp shop_checks.cpp taillard.cpp ticks.cpp turns.cpp verify.cpp
  USES blockshop_support)
