#!/usr/bin/env bash
# What scripts/run and scripts/setup know of conda. They source this file.

# Many shells start in conda's base environment, which has no compiler and is not meant for the build.
conda_is_active() { [[ -n ${CONDA_PREFIX:-} && -x $CONDA_PREFIX/bin/c++ ]]; }

# Prints the environment whose compiler the build folder $1 is configured with, if there is one.
conda_of_build() {
  local compiler
  compiler=$(sed -n 's/^CMAKE_CXX_COMPILER:[A-Z]*=//p' "$1/CMakeCache.txt" 2>/dev/null) || return 0
  if [[ -d ${compiler%/bin/*}/conda-meta ]]; then echo "${compiler%/bin/*}"; fi
}

# Prints the name, version and build of each package of the active environment.
conda_packages() { find "$CONDA_PREFIX/conda-meta" -name '*.json' -printf '%f\n' | LC_ALL=C sort; }
