#!/usr/bin/env bash
# solve.sbatch with one rank per node, which uses all the GPUs and cores that the job has there.
#
#   sbatch [--nodes N --gres gpu:N --partition NAME] jobs/gpu.sbatch INSTANCE [options of solve]
#SBATCH --job-name=blockshop-gpu
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=4
#SBATCH --gres=gpu:1
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=blockshop-%j.log
set -euo pipefail

# SLURM runs a copy of this file, so its own path says nothing about the checkout.
exec bash "${BLOCKSHOP_HOME:-$PWD}/jobs/solve.sbatch" "$@"
