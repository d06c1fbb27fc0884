find_package(hwy REQUIRED)

blockshop_module(search
  SOURCES
    branch_weights.cpp completion.cpp gaps.cpp lanes/batch.cpp lanes/implications.cpp
    lanes/kernel.cpp lanes/lane_evaluator.cpp lanes/layout.cpp lanes/tables.cpp leaf.cpp line/line_evaluator.cpp
    line/tail_table.cpp node.cpp path_store.cpp root_bound.cpp sampling.cpp sequential.cpp symmetry.cpp
    two_machines.cpp
  USES blockshop_graph hwy::hwy)
# Highway includes it again for each instruction set.
set_source_files_properties(lanes/kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
