find_package(hwy REQUIRED)

blockshop_module(planner
  SOURCES
    beam/beam.cpp beam/cost_lanes.cpp beam/expansion.cpp beam/features.cpp beam/network.cpp beam/rounds.cpp
    beam/shop_view.cpp beam/state.cpp beam/traits.cpp competition.cpp dispatch/beam.cpp dispatch/expansion.cpp
    dispatch/features.cpp dispatch/state.cpp dispatch/forecast.cpp dispatch/actions.cpp dispatch/network.cpp
    dispatch/rounds.cpp dispatch/shop.cpp insertion.cpp
    job_order/append.cpp job_order/beam.cpp job_order/prices.cpp job_order/routes.cpp job_order/search.cpp
    driver/beam_driver.cpp driver/shortlist.cpp driver/width_schedule.cpp
    first_plan.cpp on_relaxation.cpp planner.cpp polisher.cpp tabu.cpp
    routing/repair.cpp routing/ruin_and_recreate.cpp routing/timetable.cpp
  USES blockshop_search hwy::hwy)
# These let GCC clamp a float without a branch. None of the files meets an infinity.
set_source_files_properties(beam/expansion.cpp beam/features.cpp dispatch/features.cpp dispatch/forecast.cpp PROPERTIES
  COMPILE_OPTIONS "-ffinite-math-only;-fno-signed-zeros;-fno-trapping-math;-fno-math-errno")
# Highway includes each again for every instruction set.
set_source_files_properties(beam/cost_lanes.cpp job_order/append.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
