find_package(hwy REQUIRED)

blockshop_module(planner
  SOURCES
    beam/beam.cpp beam/cost_lanes.cpp beam/expansion.cpp beam/features.cpp beam/network.cpp beam/shop.cpp
    beam/shortlist.cpp beam/state.cpp beam/traits.cpp insertion.cpp planner.cpp polisher.cpp
  USES blockshop_search hwy::hwy)
# These let GCC clamp a float without a branch. Neither file meets an infinity.
set_source_files_properties(beam/expansion.cpp beam/features.cpp PROPERTIES
  COMPILE_OPTIONS "-ffinite-math-only;-fno-signed-zeros;-fno-trapping-math;-fno-math-errno")
