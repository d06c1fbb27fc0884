#!/usr/bin/env python3
"""Solves Taillard's flow shops, and keeps the plans that beat the published ones in bench/plans."""

import argparse

from harness import percent_off, print_heading, print_row, solve
from kept_plans import keep_if_best
from shops import reference


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="by default, the first of each size")
    parser.add_argument("--time-limit", type=float, default=8)
    arguments = parser.parse_args()
    published = reference("published_lines")
    names = arguments.names or [name for name in published if name.endswith("1")]
    if unknown := [name for name in names if name not in published]:
        parser.error(f"nothing is published for {', '.join(unknown)}")

    print_heading("shop", "size", "makespan", "best published", "difference", "lower bound", "seconds")
    pairs = []
    for name in names:
        run, row = solve(name, "--time-limit", arguments.time_limit), published[name]
        pairs.append((run.makespan, int(row["best"])))
        if run.makespan < int(row["best"]):
            keep_if_best(name, run, arguments.time_limit)
        size = f"{row['jobs']}x{row['machines']}"
        print_row(
            name, size, *pairs[-1], percent_off(pairs[-1:]), run.result["lower_bound"], f"{run.seconds:.1f}"
        )
    print_row("mean", "", "", "", percent_off(pairs), "", "")


if __name__ == "__main__":
    main()
