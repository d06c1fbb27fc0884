find_package(hwy REQUIRED)

blockshop_module(search
  SOURCES branch_weights.cpp implications.cpp lane_batch.cpp lane_kernel.cpp lane_layout.cpp lanes.cpp leaf.cpp node.cpp
          path_store.cpp root_bound.cpp sampling.cpp sequential.cpp symmetry.cpp
  USES blockshop_model hwy::hwy)
# Highway includes it again for each instruction set.
set_source_files_properties(lane_kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
