blockshop_test(solver
  SOURCES checkpoint_test.cpp codec_test.cpp countdown_test.cpp strategy_test.cpp ledger_test.cpp protocol_test.cpp sharing_test.cpp solve_test.cpp
  USES blockshop_simulation blockshop_codec "$<LINK_LIBRARY:WHOLE_ARCHIVE,blockshop_gpu>"
  LABELS threads)
