#pragma once

/// Marks a function that the cores and the GPU's kernels both call.
#ifdef __CUDACC__
#define BLOCKSHOP_DEVICE __device__ __forceinline__
#else
#define BLOCKSHOP_DEVICE inline
#endif
