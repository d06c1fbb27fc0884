blockshop_module(model
  SOURCES
    shop/fault.cpp shop/fields.cpp
    shop/instance.cpp shop/objective.cpp shop/shop_checks.cpp shop/ticks.cpp
    calendar/dates.cpp calendar/shifts.cpp calendar/working_time.cpp
  USES blockshop_support)

# What the solver makes of a shop. The readers, the report and the checker do not link with it.
blockshop_module(graph
  SOURCES
    graph/builder.cpp graph/equal_jobs.cpp graph/extraction.cpp graph/fingerprint.cpp graph/graph.cpp
    graph/parts.cpp
    timing/event_network.cpp timing/job_order.cpp timing/plan_arcs.cpp timing/plan_orders.cpp timing/schedule.cpp
    timing/timer.cpp
    presolve/cells.cpp presolve/presolve.cpp presolve/relaxation.cpp
  USES blockshop_model)
