#!/usr/bin/env bash
# solve.sbatch on so many cores, for a job that shares its nodes with others.
#
#   sbatch [--ntasks N --cpus-per-task N --mem SIZE] jobs/cores.sbatch INSTANCE [options of solve]
#SBATCH --job-name=blockshop
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=blockshop-%j.log
set -euo pipefail

# Each task keeps to the cores that were asked for it.
export SLURM_CPUS_PER_TASK=${SLURM_CPUS_PER_TASK:-1}
# SLURM runs a copy of this file, so its own path says nothing about the checkout.
exec bash "${BLOCKSHOP_HOME:-$PWD}/jobs/solve.sbatch" "$@"
