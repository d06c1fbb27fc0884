blockshop_program(blockshop-avx2 blockshop_gpu)
target_sources(blockshop-avx2 PRIVATE without_avx512.cpp)

add_executable(many-workers many_workers.cpp)
target_link_libraries(many-workers PRIVATE blockshop_simulation "$<LINK_LIBRARY:WHOLE_ARCHIVE,blockshop_gpu>")

add_subdirectory(tuning)
