#!/usr/bin/env python3
"""Solves the public shops, keeps the best plans in bench/plans, and sums up by size.

Each run becomes a row of bench/runs.csv. Runs that are there already are not made again, so the script can be
stopped and started. Delete the file to start over. Without --data, only Taillard's shops can be run.
"""

import argparse
import csv
import io
from itertools import groupby

from harness import ROOT, percent_off, print_heading, print_row, solve
from kept_plans import STANDARD_SECONDS, keep_if_best, replace
from shops import add_data_option, public, reference

RUNS = ROOT / "bench" / "runs.csv"
COLUMNS = ["instance", "rule", "time_limit", "makespan", "lower_bound"]

Record = dict[str, str]


def load_runs() -> list[Record]:
    return list(csv.DictReader(RUNS.read_text().splitlines())) if RUNS.exists() else []


def add_run(record: Record) -> None:
    text = io.StringIO()
    writer = csv.DictWriter(text, COLUMNS, lineterminator="\n")
    writer.writeheader()
    writer.writerows(sorted([*load_runs(), record], key=lambda row: (row["rule"], row["instance"])))
    replace(RUNS, text.getvalue())


def sum_up(title: str, rows: list[Record], runs: dict[str, Record], column: str) -> None:
    pairs = [(int(runs[row["instance"]]["makespan"]), int(row[column])) for row in rows]
    bounds = [(int(runs[row["instance"]]["lower_bound"]), int(row["lower_bound"])) for row in rows]
    worst = max(pairs, key=lambda pair: pair[0] / pair[1])
    plans = sum(ours <= theirs for ours, theirs in pairs), percent_off(pairs), percent_off([worst])
    print_row(title, len(rows), *plans, sum(ours >= theirs for ours, theirs in bounds), percent_off(bounds))


def size_of(row: Record) -> tuple[int, int]:
    return int(row["jobs"]), int(row["machines"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="by default, all")
    parser.add_argument("--time-limit", type=int, default=STANDARD_SECONDS)
    parser.add_argument("--no-swap", action="store_true", help="the Lawrence shops, without swaps")
    add_data_option(parser)
    arguments = parser.parse_args()
    column = "no_swap_tabu" if arguments.no_swap else "best"
    setting = {"rule": "no-swap" if arguments.no_swap else "swaps", "time_limit": str(arguments.time_limit)}
    published = {name: row for name, row in reference("published").items() if row[column]}

    runs = {run["instance"]: run for run in load_runs() if setting.items() <= run.items()}
    if unknown := [name for name in arguments.names if name not in published]:
        parser.error(f"bench/published.csv has no figure for {', '.join(unknown)}")
    wanted = [name for name in arguments.names or published if name not in runs]
    for name, shop in public(wanted, arguments.data, required=bool(arguments.names)).items():
        rule = ["--no-swap"] if arguments.no_swap else []
        run = solve(shop, "--time-limit", arguments.time_limit, *rule)
        if not arguments.no_swap:
            keep_if_best(name, run, arguments.time_limit)
        bounds = {key: str(run.result[key]) for key in ("makespan", "lower_bound")}
        runs[name] = {"instance": name} | setting | bounds
        add_run(runs[name])

    rows = [published[name] for name in runs if arguments.no_swap or published[name]["proved"] != "yes"]
    print_heading("size", "shops", "plans at or below", "mean", "worst", "bounds at or above", "mean")
    for (jobs, machines), group in groupby(sorted(rows, key=size_of), key=size_of):
        sum_up(f"{jobs}x{machines}", list(group), runs, column)
    if rows:
        sum_up("all", rows, runs, column)


if __name__ == "__main__":
    main()
