blockshop_test(solver
  SOURCES checkpoint_test.cpp protocol_test.cpp rules_test.cpp sharing_test.cpp solve_test.cpp structure_test.cpp
  USES blockshop_simulation "$<LINK_LIBRARY:WHOLE_ARCHIVE,blockshop_gpu>"
  LABELS threads)
