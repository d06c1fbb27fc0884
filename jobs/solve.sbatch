#!/usr/bin/env bash
# Solves one instance on whole nodes. Before the wall time it checkpoints and requeues itself.
#
#   sbatch [--nodes N] jobs/solve.sbatch INSTANCE [options of solve]
#
# docs/cluster.md lists the files that it writes and the variables that it reads.
#SBATCH --job-name=blockshop
#SBATCH --exclusive
#SBATCH --mem=0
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

# The options that state the problem, as opposed to how it is searched and where the results go. Any option that
# is not listed here counts, so that two problems never share a checkpoint.
problem=() objective=makespan others=()
for ((index = 1; index < ${#arguments[@]}; index++)); do
  flag=${arguments[index]} value=
  case $flag in
    --json | --alone | --no-swap | --ignore-dates) ;;
    *=*) value=${flag#*=} flag=${flag%%=*} ;;
    *) value=${arguments[++index]:-} ;;
  esac
  case $flag in
    --json | --alone | --time-limit | --node-limit | --threads | --seed | --device | --scheme) continue ;;
    --output | --gantt | --checkpoint | --checkpoint-every) continue ;;
    --no-swap) ;;
    --objective) objective=$value ;;
    --start-from) if has_option --now; then others+=("$flag $value"); fi ;;
    *) others+=("$flag $value") ;;
  esac
  problem+=("$flag" ${value:+"$value"})
done

# The names do not hold the job's number, so a new job for the same problem goes on where the last one ended.
task=${SLURM_ARRAY_TASK_ID:+$SLURM_ARRAY_TASK_ID-} file=${1##*/} swaps=
if has_option --no-swap; then swaps=-no-swap; fi
name=$task${file%.*}
if [[ -d $1 ]]; then name=$task$(basename -- "$(realpath --no-symlinks -- "$1")"); fi
if [[ $objective != makespan ]]; then name+=-$objective; fi
name+=$swaps
if ((${#others[@]} > 0)); then
  name+=-$(printf '%s\n' "${others[@]}" | LC_ALL=C sort --stable --key=1,1 | sha256sum | cut -c 1-8)
fi

# Earlier versions of this script left the objective and the other options out of the name. The program refuses
# a checkpoint of another problem, so a short run on a copy shows whether such a file belongs to this one.
earlier=./$task${file%.*}$swaps.checkpoint
if ! has_option --checkpoint && [[ -f $earlier && ! -e ./$name.checkpoint ]]; then
  cp "$earlier" "./$name.checkpoint.tmp"
  status=0
  "$program" solve "$1" "${problem[@]}" --alone --device cpu --threads 1 --time-limit 0 \
    --checkpoint "./$name.checkpoint.tmp" >/dev/null 2>&1 || status=$?
  if ((status == 0 || status == 4)); then
    echo "Going on from a copy of $earlier."
    mv "./$name.checkpoint.tmp" "./$name.checkpoint"
  fi
  rm -f "./$name.checkpoint.tmp"
fi

has_option --time-limit || arguments+=(--time-limit none)
has_option --checkpoint || arguments+=(--checkpoint "./$name.checkpoint")
has_option --output || arguments+=(--output "./$name.plan.json")

# Unless the job says otherwise, each node gets one rank, and a node's ranks share out all its cores.
layout=()
if [[ -z ${!SLURM_NTASKS*} ]]; then layout+=(--ntasks="$SLURM_JOB_NUM_NODES"); fi
if [[ -n ${SLURM_CPUS_PER_TASK:-} ]]; then
  # In SLURM 22.05 and 23.02, srun does not inherit this option from sbatch.
  layout+=(--cpus-per-task="$SLURM_CPUS_PER_TASK")
else
  # A site may bind each task to one core by default.
  layout+=(--cpu-bind="${SLURM_CPU_BIND:-none}")
fi

# srun runs in the background, because a shell runs no trap during a foreground command.
srun --mpi="${BLOCKSHOP_MPI:-pmix}" --kill-on-bad-exit "${layout[@]}" "$program" solve "${arguments[@]}" &
launcher=$!
# The plain number of an array's last task would mean the whole array.
job=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}

while kill -0 "$launcher" 2>/dev/null; do
  if $time_is_up; then
    # The signal reaches the ranks and not this shell. It is repeated in case they had not started yet.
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
