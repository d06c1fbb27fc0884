#!/usr/bin/env python3
"""Runs OR-Tools CP-SAT beside Blockshop on the same cores. Needs `pip install ortools`."""

import argparse
import json
import math
from collections.abc import Iterable
from pathlib import Path

import cp_sat
import oracle
from cp_sat import Problem
from harness import print_heading, print_row, prove, solve
from shops import add_data_option, find, generated, public, reference

WORKERS = (2, 8)
USUAL_SECONDS = 60
# Enough to tell whether a proof is 100 times as fast.
PROOF_PATIENCE = 150


def best_answer(problem: Problem, seconds: float) -> tuple[cp_sat.Answer, int]:
    def rank(pair: tuple[cp_sat.Answer, int]) -> tuple[float, bool, float]:
        answer = pair[0]
        return math.inf if answer.value is None else answer.value, not answer.is_proved, answer.seconds

    return min(((cp_sat.solve(problem, workers, seconds), workers) for workers in WORKERS), key=rank)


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


def flags_of(problem: Problem) -> list[str]:
    return ["--objective", problem.objective, *([] if problem.swaps else ["--no-swap"])]


def compare_proofs(problems: Iterable[tuple[Path, Problem]], time_limit: float | None) -> None:
    print_heading("shop", "Blockshop, wall seconds", "CP-SAT", "its workers", "ratio")
    for file, problem in problems:
        run = prove(file, *flags_of(problem))
        seconds = time_limit or PROOF_PATIENCE * run.wall_seconds
        answer, workers = best_answer(problem, seconds)
        if answer.is_proved and answer.value != run.result["value"]:
            raise SystemExit(f"{file}: the optima differ")
        theirs = f"{answer.seconds:.1f}" if answer.is_proved else f"open at {seconds:.0f}"
        ratio = f"{'' if answer.is_proved else 'at least '}{answer.seconds / run.wall_seconds:.0f}"
        print_row(file.stem, f"{run.wall_seconds:.2f}", theirs, workers, ratio)


def compare_plans(problems: Iterable[tuple[Path, Problem]], seconds: float) -> None:
    print_heading("shop", "Blockshop in 1 s", f"CP-SAT in {seconds:g} s", "its workers")
    for file, problem in problems:
        ours = solve(file, "--time-limit", 1, *flags_of(problem)).result["value"]
        answer, workers = best_answer(problem, seconds)
        print_row(file.stem, ours, "no plan" if answer.value is None else answer.value, workers)


def run_peer(arguments: argparse.Namespace) -> None:
    files = [
        Path(name) if Path(name).is_file() else public([name], arguments.data, required=True)[name]
        for name in arguments.names
    ] or usual_shops(arguments.what, arguments.data)
    problems = [
        (file, Problem(cp_sat.read_shop(file), arguments.objective, not arguments.no_swap)) for file in files
    ]
    if arguments.what == "plans":
        compare_plans(problems, arguments.time_limit or USUAL_SECONDS)
    else:
        compare_proofs(problems, arguments.time_limit)


def run_oracle(arguments: argparse.Namespace) -> None:
    seconds = arguments.time_limit or USUAL_SECONDS
    seeds = range(arguments.seed, arguments.seed + arguments.shops)
    if arguments.cases:
        cases = (json.loads(line) for line in arguments.cases)
    elif arguments.rules:
        cases = (oracle.case_with_rules(seed, arguments.longest, seconds) for seed in seeds)
    else:
        cases = (oracle.plain_case(seed, arguments.longest) for seed in seeds)
    oracle.consult(cases, seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="what", required=True)
    patience = f"for CP-SAT; by default {USUAL_SECONDS} s, or for proofs {PROOF_PATIENCE} times ours"
    for what, summary in [
        ("proofs", "compare the times of proofs"),
        ("plans", "compare the values of plans"),
    ]:
        command = commands.add_parser(what, help=summary)
        command.set_defaults(run=run_peer)
        command.add_argument(
            "names",
            nargs="*",
            help="public shops, or files in JSON; by default, every 10x10 or one shop of each larger size",
        )
        command.add_argument("--objective", choices=cp_sat.OBJECTIVES, default="makespan")
        command.add_argument("--no-swap", action="store_true")
        command.add_argument("--time-limit", type=float, help=patience)
        add_data_option(command)
    command = commands.add_parser("oracle", help="compare the optima of small random shops")
    command.set_defaults(run=run_oracle)
    source = command.add_mutually_exclusive_group()
    source.add_argument("--rules", action="store_true", help="mix all rules, objectives and replanning")
    source.add_argument("--cases", type=argparse.FileType(), help="take them from a file, one a line")
    command.add_argument("--shops", type=int, default=300)
    command.add_argument("--seed", type=int, default=0, help="of the first shop")
    command.add_argument("--longest", type=int, default=5000, help="duration")
    command.add_argument("--time-limit", type=float, help=patience)
    arguments = parser.parse_args()
    arguments.run(arguments)


if __name__ == "__main__":
    main()
