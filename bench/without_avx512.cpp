// Linked into blockshop-avx2, which shows on an AVX-512 machine how fast the AVX2 code is.
#include <hwy/targets.h>

namespace {

[[maybe_unused]] const bool is_disabled = (hwy::DisableTargets(HWY_AVX2 - 1), true);

}  // namespace
