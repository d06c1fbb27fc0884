#!/usr/bin/env bash
# Checks and times the cores and GPUs of each node of a job. It fails if a node has no GPU that can be used.
#
#   sbatch --gpus-per-node N [--nodes N --partition NAME] jobs/selftest.sbatch [--device auto|cpu]
#SBATCH --job-name=blockshop-selftest
#SBATCH --ntasks-per-node=1
#SBATCH --mem=4G
#SBATCH --time=00:10:00
#SBATCH --output=blockshop-selftest-%j.log
set -euo pipefail

program=${BLOCKSHOP:-${BLOCKSHOP_HOME:-$PWD}/build/blockshop}
if [[ -z ${BLOCKSHOP:-} && ! -x $program ]]; then program=blockshop; fi
if ! command -v "$program" >/dev/null; then
  echo "error: $program is not found: submit from a built checkout, or set BLOCKSHOP to the program" >&2
  exit 2
fi

# Each node tests itself, so the tasks are not ranks of one run. Every line begins with its task's number.
srun --mpi=none --label hostname
exec srun --mpi=none --label "$program" selftest --device cuda "$@"
