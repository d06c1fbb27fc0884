#!/usr/bin/env python3
"""Proves la06 to la10 with one rank, two ranks and two threads."""

import argparse

from harness import PROGRAM, median_run, print_heading, print_row, prove, public

MPIRUN = ["mpirun", "--allow-run-as-root", "--bind-to", "none", "-n"]
SETUPS = [([*MPIRUN, "1", *PROGRAM], 1), ([*MPIRUN, "2", *PROGRAM], 1), (list(PROGRAM), 2)]


def print_seconds(name: str, one: float, ranks: float, threads: float) -> None:
    print_row(name, *(f"{x:.2f}" for x in (one, ranks, threads, one / ranks, ranks / threads)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3, help="each figure is the median over so many")
    seeds = range(parser.parse_args().seeds)
    totals = [0.0] * len(SETUPS)
    print_heading("shop", "1 rank", "2 ranks", "2 threads", "speed-up of 2 ranks", "2 ranks / 2 threads")
    for name in ["la06", "la07", "la08", "la09", "la10"]:
        # The set-ups take turns, so that a slow spell of the machine falls on all of them.
        rounds = [
            [prove(public(name), "--threads", count, "--seed", seed, program=line) for line, count in SETUPS]
            for seed in seeds
        ]
        seconds = [median_run(runs).seconds for runs in zip(*rounds, strict=True)]
        totals = [total + part for total, part in zip(totals, seconds, strict=True)]
        print_seconds(name, *seconds)
    print_seconds("together", *totals)


if __name__ == "__main__":
    main()
