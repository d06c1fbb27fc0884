// Arithmetic for the networks' inputs, written so that it compiles without branches.
#pragma once

namespace blockshop::beam {

inline float least(float a, float b) { return a < b ? a : b; }
inline float most(float a, float b) { return a > b ? a : b; }
inline float within(float value, float low, float high) { return least(most(value, low), high); }
inline float flag(bool condition) { return static_cast<float>(static_cast<int>(condition)); }
inline float fourth(float value) { return (value * value) * (value * value); }

}  // namespace blockshop::beam
