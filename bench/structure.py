#!/usr/bin/env python3
"""Solves generated shops with structured routes, and shops of independent cells."""

import argparse
from pathlib import Path

from harness import Run, print_heading, print_row, prove, solve
from shops import generated, patterned, side_by_side

PATTERNS = ["line", "skips", "loop", "merge", "two-way", "copies", "robot"]
SIZES = [(30, 8), (60, 12)]
SEED = 2027
CELLS = 6


def last_method(run: Run) -> str:
    return next(row.improved for row in run.progress if row.makespan == run.makespan) or "-"


def cells(jobs: int, machines: int) -> list[Path]:
    return [generated(jobs, machines, SEED + cell) for cell in range(CELLS)]


def show_patterns(seconds: float) -> None:
    headings = (f"{jobs}x{machines}: makespan | lower bound | found by" for jobs, machines in SIZES)
    print_heading("pattern", *" | ".join(headings).split(" | "))
    for pattern in PATTERNS:
        runs = [solve(patterned(pattern, *size, SEED), "--time-limit", seconds) for size in SIZES]
        print_row(
            pattern, *(f"{run.makespan} | {run.result['lower_bound']} | {last_method(run)}" for run in runs)
        )


def show_cells(seconds: float) -> None:
    print_heading("shop", "status", "makespan", "seconds")
    large = cells(25, 8)
    runs = {
        "A line of 300x2": prove(patterned("line", 300, 2, SEED)),
        "Six cells of 12x6": prove(side_by_side("small-cells", cells(12, 6))),
        "Six cells of 25x8": solve(side_by_side("large-cells", large), "--time-limit", seconds),
    }
    for name, run in runs.items():
        print_row(name, run.result["status"], run.makespan, f"{run.seconds:.2f}")
    apart = max(solve(cell, "--time-limit", seconds / CELLS).makespan for cell in large)
    print_row("The same, one by one", "feasible", apart, f"{seconds:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=8)
    seconds = parser.parse_args().time_limit
    show_patterns(seconds)
    show_cells(seconds)


if __name__ == "__main__":
    main()
