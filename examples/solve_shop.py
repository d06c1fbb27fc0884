"""usage: python solve_shop.py INSTANCE PLAN CHART"""

import sys

import blockshop


def show(progress: blockshop.Progress) -> None:
    if progress.improved:
        print(f"{progress.seconds:.1f} s: from {progress.lower_bound} to {progress.makespan}")


def main(instance: str, plan: str, chart: str) -> None:
    result = blockshop.solve(blockshop.read(instance), time_limit=10, on_progress=show)
    print(f"makespan {result.makespan}, {result.status}")
    result.write_plan(plan)
    result.write_gantt(chart)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    try:
        main(*sys.argv[1:])
    except blockshop.InputError as error:
        sys.exit(str(error))
