find_package(hwy REQUIRED)

blockshop_module(search
  SOURCES
    branch_weights.cpp completion.cpp exact_heads.cpp gaps.cpp incremental_node.cpp known_plan.cpp
    lanes/batch.cpp lanes/implications.cpp
    lanes/kernel.cpp lanes/lane_evaluator.cpp lanes/layout.cpp lanes/tables.cpp line/line_evaluator.cpp
    line/tail_table.cpp node.cpp path_store.cpp root_bound.cpp sampling.cpp sequential.cpp symmetry.cpp
    two_machines.cpp
  USES blockshop_graph hwy::hwy)
# Highway includes it again for each instruction set.
set_source_files_properties(lanes/kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(DEFINED BLOCKSHOP_SSE4 AND NOT BLOCKSHOP_SSE4)
  set_source_files_properties(lanes/kernel.cpp PROPERTIES COMPILE_DEFINITIONS BLOCKSHOP_WITHOUT_SSE4)
endif()
