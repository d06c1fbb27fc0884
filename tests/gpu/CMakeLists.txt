# The tests that suit any GPU are compiled once, and linked with the emulator, the PTX interpreter and CUDA.
add_library(gpu_common_tests OBJECT nodes_test.cpp evaluator_test.cpp solve_test.cpp)
blockshop_compile_tests(gpu_common_tests)
target_link_libraries(gpu_common_tests PUBLIC blockshop_test_helpers GTest::gtest)

blockshop_test(gpu_emulated
  SOURCES emulator_test.cpp faults_test.cpp order_test.cpp
  USES gpu_common_tests blockshop_solver blockshop_gpu_emulated
  LABELS threads)

blockshop_test(ptx SOURCES ptx_test.cpp USES blockshop_ptx)

foreach(test_and_library IN ITEMS "gpu_ptx;blockshop_gpu_interpreted" "gpu_real;blockshop_gpu")
  list(POP_FRONT test_and_library test library)
  if(TARGET blockshop_kernels)
    blockshop_test(${test} USES gpu_common_tests blockshop_solver ${library})
  else()
    add_test(NAME ${test} COMMAND ${CMAKE_COMMAND} -E echo "[  SKIPPED ] this build has no CUDA support")
  endif()
  set_tests_properties(${test} PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED")
endforeach()
set_tests_properties(gpu_ptx PROPERTIES ENVIRONMENT BLOCKSHOP_FEW_CASES=1)
