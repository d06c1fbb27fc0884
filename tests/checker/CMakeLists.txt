blockshop_test(checker SOURCES rules_test.cpp ties_test.cpp value_test.cpp verify_test.cpp)
# The tests' helpers bring in the graph. Linking without them shows that the checker needs nothing of the search.
set_target_properties(checker_test PROPERTIES LINK_LIBRARIES "blockshop_checker;GTest::gtest_main")
