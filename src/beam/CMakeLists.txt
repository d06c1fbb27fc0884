find_package(hwy REQUIRED)

blockshop_module(beam
  SOURCES beam.cpp brood.cpp charge_lanes.cpp insertion.cpp floor.cpp network.cpp outlook.cpp planner.cpp
          polisher.cpp routes.cpp shortlist.cpp
  USES blockshop_search hwy::hwy)
# These let GCC clamp a float without a branch. Neither file meets an infinity.
set_source_files_properties(brood.cpp outlook.cpp PROPERTIES
  COMPILE_OPTIONS "-ffinite-math-only;-fno-signed-zeros;-fno-trapping-math;-fno-math-errno")
