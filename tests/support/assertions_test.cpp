#include <gtest/gtest.h>

#include <cassert>

namespace blockshop::testing {

// The sanitizers' builds are the ones that check the solver's invariants.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
TEST(Assertions, AreActiveUnderASanitizer) { EXPECT_DEATH(assert(false), "Assertion"); }
#endif

}  // namespace blockshop::testing
