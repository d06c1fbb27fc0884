blockshop_module(model
  SOURCES
    cells.cpp equal_jobs.cpp graph.cpp graph_builder.cpp job_order.cpp schedule.cpp
    timing/event_network.cpp timing/plan_orders.cpp timing/timer.cpp

    instance.cpp objective.cpp shop_checks.cpp ticks.cpp

    analysis/machine_use.cpp analysis/placements.cpp

    calendar/dates.cpp calendar/shifts.cpp calendar/working_time.cpp

    checker/gaps.cpp checker/instant.cpp checker/job_rules.cpp checker/place_rules.cpp checker/replanning.cpp
    checker/stays.cpp checker/turns.cpp checker/verify.cpp

    generators/patterns.cpp generators/taillard.cpp
  USES blockshop_support)
