#!/usr/bin/env bash
# solve.sbatch with one rank per node, which uses all the GPUs and cores that the job has there.
#
#   sbatch --gpus-per-node N [--nodes N --partition NAME] jobs/gpu.sbatch INSTANCE [options of solve]
#
# --gres, --gpus and --gpus-per-task do as well. The script states none of them, because SLURM would combine its
# line with yours.
#SBATCH --job-name=blockshop-gpu
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=4
#SBATCH --mem=8G
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=blockshop-%j.log
set -euo pipefail

if [[ -z ${SLURM_JOB_GPUS:-}${CUDA_VISIBLE_DEVICES:-} ]]; then
  echo "warning: SLURM gave this job no GPU; submit it with --gpus-per-node 1 or --gres gpu:1" >&2
fi

# SLURM runs a copy of this file, so its own path says nothing about the checkout.
exec bash "${BLOCKSHOP_HOME:-$PWD}/jobs/solve.sbatch" "$@"
