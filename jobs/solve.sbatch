#!/usr/bin/env bash
# Solves one instance on whole nodes. Before the wall time it checkpoints and requeues itself.
#
#   sbatch [--nodes N] jobs/solve.sbatch INSTANCE [options of solve]
#
# docs/cluster.md lists the files that it writes and the variables that it reads.
#SBATCH --job-name=blockshop
#SBATCH --exclusive
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=blockshop-%j.log
set -euo pipefail

time_is_up=false
trap 'time_is_up=true' USR1

if (($# == 0)) || [[ $1 == -* ]]; then
  echo "usage: sbatch jobs/solve.sbatch INSTANCE [options of solve]" >&2
  exit 2
fi

program=${BLOCKSHOP:-${BLOCKSHOP_HOME:-$PWD}/build/blockshop}
if [[ -z ${BLOCKSHOP:-} && ! -x $program ]]; then program=blockshop; fi
if ! command -v "$program" >/dev/null; then
  echo "error: $program is not found: submit from a built checkout, or set BLOCKSHOP to the program" >&2
  exit 2
fi

arguments=("$@")
has_option() {
  local argument
  for argument in "${arguments[@]}"; do
    if [[ $argument == "$1" || $argument == "$1="* ]]; then return 0; fi
  done
  return 1
}

# The names do not hold the job's number, so a new job for the same instance goes on where the last one ended.
name=${1##*/}
name=${SLURM_ARRAY_TASK_ID:+$SLURM_ARRAY_TASK_ID-}${name%.*}
if has_option --no-swap; then name+=-no-swap; fi
has_option --time-limit || arguments+=(--time-limit none)
has_option --checkpoint || arguments+=(--checkpoint "./$name.checkpoint")
has_option --output || arguments+=(--output "./$name.plan.json")

# Unless the job says otherwise, each node gets one rank, and a node's ranks share out all its cores.
layout=()
if [[ -z ${!SLURM_NTASKS*} ]]; then layout+=(--ntasks="$SLURM_JOB_NUM_NODES"); fi
if [[ -n ${SLURM_CPUS_PER_TASK:-} ]]; then
  # SLURM 22.05 and 23.02 do not pass it on.
  layout+=(--cpus-per-task="$SLURM_CPUS_PER_TASK")
else
  # A site may bind each task to one core by default.
  layout+=(--cpu-bind="${SLURM_CPU_BIND:-none}")
fi

# A shell runs no trap during a foreground command.
srun --mpi="${BLOCKSHOP_MPI:-pmix}" --kill-on-bad-exit "${layout[@]}" "$program" solve "${arguments[@]}" &
launcher=$!
# The plain number of an array's last task would mean the whole array.
job=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}

while kill -0 "$launcher" 2>/dev/null; do
  if $time_is_up; then
    # This reaches the ranks and not this shell. It is repeated in case they had not started yet.
    scancel --signal=TERM "$job" || true
    sleep 1
  else
    wait "$launcher" || true
  fi
done
status=0
wait "$launcher" || status=$?

# Bad input and a failing machine would fail again.
if $time_is_up && ((status != 2 && status != 3)); then
  if ((${SLURM_RESTART_COUNT:-0} < ${BLOCKSHOP_MAX_REQUEUES:-100})); then
    echo "The wall time is near: requeueing."
    exec scontrol requeue "$job"
  fi
  echo "The wall time is near, and BLOCKSHOP_MAX_REQUEUES is reached. Submit the job again to go on."
fi
exit "$status"
