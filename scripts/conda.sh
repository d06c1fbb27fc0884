#!/usr/bin/env bash
# What the scripts know of conda. They source this file.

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

# Prints environment.yml without the packages that match $1, and with the other arguments.
environment_with() {
  sed -E "/^  - ($1)\$/d" environment.yml
  printf '  - %s\n' "${@:2}"
}

environment_of() {
  printf 'channels: [conda-forge, nodefaults]\ndependencies:\n'
  printf '  - %s\n' "$@"
}

# make_environment PREFIX [OPTION]... makes the one that standard input describes, unless it is there.
# The folder "build" beside it goes with the old one.
make_environment() {
  cat >"$1.yml"
  cmp -s "$1.yml" "$1/made-from.yml" && return 0
  rm -rf "$1" "${1%/*}/build"
  if ! micromamba env create --yes --prefix "$1" --file "$1.yml" "${@:2}" >"$1.log" 2>&1; then
    tail -n 20 "$1.log" >&2
    return 1
  fi
  cp "$1.yml" "$1/made-from.yml"
}

require_micromamba() {
  command -v micromamba >/dev/null && return 0
  echo "error: this needs micromamba on the path; conda-forge has it." >&2
  exit 3
}
