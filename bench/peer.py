#!/usr/bin/env python3
"""Runs OR-Tools CP-SAT beside Blockshop on the same cores. Needs `pip install ortools`."""

import argparse
import math
import random
from pathlib import Path

import cp_sat
from harness import BUILD, print_heading, print_row, prove, solve
from shops import add_data_option, find, generated, public, reference

WORKERS = (2, 8)
USUAL_SECONDS = 60
# Enough to tell whether a proof is 100 times as fast.
PROOF_PATIENCE = 150


def best_answer(file: Path, seconds: float) -> tuple[cp_sat.Answer, int]:
    shop = cp_sat.read_shop(file)
    answers = [(cp_sat.solve(shop, workers, seconds), workers) for workers in WORKERS]
    return min(
        answers, key=lambda pair: (pair[0].makespan or math.inf, not pair[0].is_optimal, pair[0].seconds)
    )


def shops_by_size(data: Path | None) -> dict[tuple[int, int], list[Path]]:
    sizes: dict[tuple[int, int], list[Path]] = {}
    for name, row in reference("published").items():
        if file := find(name, data):
            sizes.setdefault((int(row["jobs"]), int(row["machines"])), []).append(file)
    return dict(sorted(sizes.items()))


def usual_shops(what: str, data: Path | None) -> list[Path]:
    sizes = shops_by_size(data)
    if what == "plans":
        return [group[0] for (jobs, _), group in sizes.items() if jobs > 10]
    return sizes.get((10, 10)) or [generated(10, 10, seed) for seed in range(1, 11)]


def compare_proofs(files: list[Path], time_limit: float | None) -> None:
    print_heading("shop", "Blockshop, wall seconds", "CP-SAT", "its workers", "ratio")
    for file in files:
        run = prove(file)
        seconds = time_limit or PROOF_PATIENCE * run.wall_seconds
        answer, workers = best_answer(file, seconds)
        if answer.is_optimal and answer.makespan != run.makespan:
            raise SystemExit(f"{file}: the optima differ")
        theirs = f"{answer.seconds:.1f}" if answer.is_optimal else f"open at {seconds:.0f}"
        ratio = f"{'' if answer.is_optimal else 'at least '}{answer.seconds / run.wall_seconds:.0f}"
        print_row(file.stem, f"{run.wall_seconds:.2f}", theirs, workers, ratio)


def compare_plans(files: list[Path], seconds: float) -> None:
    print_heading("shop", "Blockshop in 1 s", f"CP-SAT in {seconds:.0f} s", "its workers")
    for file in files:
        ours = solve(file, "--time-limit", 1).makespan
        answer, workers = best_answer(file, seconds)
        print_row(file.stem, ours, answer.makespan or "no plan", workers)


def consult_oracle(count: int, longest_duration: int, seconds: float) -> None:
    draws = random.Random(1)
    file = BUILD / "bench" / "oracle.txt"
    file.parent.mkdir(exist_ok=True)
    for index in range(count):
        jobs, machines, longest = draws.randint(2, 7), draws.randint(2, 7), draws.choice([3, 20, 99, 5000])
        longest = min(longest, longest_duration)
        routes = [draws.sample(range(machines), machines) for _ in range(jobs)]
        shop = [[(machine, draws.randint(1, longest)) for machine in route] for route in routes]
        lines = [" ".join(f"{machine} {duration}" for machine, duration in job) for job in shop]
        file.write_text("\n".join([f"{jobs} {machines}", *lines, ""]))
        swaps = index % 2 == 0
        run = prove(file, "--format", "or-library", *([] if swaps else ["--no-swap"]))
        answer = cp_sat.solve(shop, 1, seconds, swaps)
        if not answer.is_optimal or answer.makespan != run.makespan:
            raise SystemExit(
                f"{file}, swaps={swaps}: Blockshop proves {run.makespan}, and CP-SAT gives {answer}"
            )
    print(f"CP-SAT proves the same optimum on all {count} shops, half of them without swaps.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["proofs", "plans", "oracle"])
    parser.add_argument("names", nargs="*", help="by default, every 10x10 or one shop of each larger size")
    parser.add_argument(
        "--time-limit",
        type=float,
        help=f"for CP-SAT; by default {USUAL_SECONDS} s, or for proofs {PROOF_PATIENCE} times ours",
    )
    parser.add_argument("--shops", type=int, default=300, help="for the oracle")
    parser.add_argument("--longest", type=int, default=5000, help="duration, for the oracle")
    add_data_option(parser)
    arguments = parser.parse_args()
    if arguments.what == "oracle":
        consult_oracle(arguments.shops, arguments.longest, arguments.time_limit or USUAL_SECONDS)
        return
    named = public(arguments.names, arguments.data, required=True)
    files = list(named.values()) or usual_shops(arguments.what, arguments.data)
    if arguments.what == "plans":
        compare_plans(files, arguments.time_limit or USUAL_SECONDS)
    else:
        compare_proofs(files, arguments.time_limit)


if __name__ == "__main__":
    main()
