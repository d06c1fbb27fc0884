find_package(hwy REQUIRED)

blockshop_module(beam
  SOURCES beam.cpp brood.cpp first_plan.cpp floor.cpp planner.cpp routes.cpp score_lanes.cpp shortlist.cpp
          weights.cpp
  USES blockshop_search hwy::hwy)
