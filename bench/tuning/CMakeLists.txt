# Built only on request: cmake --build build --target beam-train beam-trial branching-train dispatch-train
add_executable(beam-train EXCLUDE_FROM_ALL learner.cpp lessons.cpp shops.cpp survival.cpp train.cpp)
target_link_libraries(beam-train PRIVATE blockshop_planner blockshop_generators)
set_source_files_properties(learner.cpp PROPERTIES COMPILE_OPTIONS "-O3;-march=native;-ffast-math")

add_executable(beam-trial EXCLUDE_FROM_ALL trial.cpp)
target_link_libraries(beam-trial PRIVATE blockshop_planner blockshop_io)

add_executable(branching-train EXCLUDE_FROM_ALL branching.cpp shops.cpp)
target_link_libraries(branching-train PRIVATE blockshop_planner blockshop_generators)

add_executable(dispatch-train EXCLUDE_FROM_ALL dispatch.cpp dispatch_lessons.cpp learner.cpp ruled_shops.cpp)
target_link_libraries(dispatch-train PRIVATE blockshop_planner blockshop_generators fmt::fmt)
