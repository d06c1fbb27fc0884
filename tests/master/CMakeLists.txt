blockshop_test(master SOURCES ledger_test.cpp strategy_test.cpp time_left_test.cpp USES blockshop_master)
