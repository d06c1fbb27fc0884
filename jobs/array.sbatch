#!/usr/bin/env bash
# solve.sbatch for many instances. Task N solves the instance on line N of LIST.
#
#   sbatch --array=1-"$(grep -c '' LIST)" jobs/array.sbatch LIST [options of solve]
#SBATCH --job-name=blockshop-array
#SBATCH --cpus-per-task=2
#SBATCH --mem=4G
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=blockshop-%A_%a.log
set -euo pipefail

if (($# == 0)) || [[ -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
  echo "usage: sbatch --array=1-N jobs/array.sbatch LIST [options of solve]" >&2
  exit 2
fi
instance=$(awk -v line="$SLURM_ARRAY_TASK_ID" 'NR == line { sub(/\r$/, ""); print }' <"$1") || exit 2
if [[ -z $instance ]]; then
  echo "error: $1:$SLURM_ARRAY_TASK_ID: no instance is named on this line" >&2
  exit 2
fi

# SLURM runs a copy of this file, so its own path says nothing about the checkout.
exec bash "${BLOCKSHOP_HOME:-$PWD}/jobs/solve.sbatch" "$instance" "${@:2}"
