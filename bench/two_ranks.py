#!/usr/bin/env python3
"""Proves shops with one rank, two ranks and two threads: la06 to la10 with --data, else generated ones."""

import argparse

from harness import PROGRAM, median_run, mpirun, print_heading, print_row, prove
from shops import add_data_option, generated, public

PUBLIC = ["la06", "la07", "la08", "la09", "la10"]
SETUPS = [([*mpirun(1), *PROGRAM], 1), ([*mpirun(2), *PROGRAM], 1), (list(PROGRAM), 2)]


def print_seconds(name: str, one: float, ranks: float, threads: float) -> None:
    print_row(name, *(f"{x:.2f}" for x in (one, ranks, threads, one / ranks, ranks / threads)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3, help="each figure is the median over so many")
    add_data_option(parser)
    arguments = parser.parse_args()
    seeds = range(arguments.seeds)
    if arguments.data:
        shops = list(public(PUBLIC, arguments.data, required=True).values())
    else:
        shops = [generated(15, 5, seed) for seed in (1, 2, 3)]
    totals = [0.0] * len(SETUPS)
    print_heading("shop", "1 rank", "2 ranks", "2 threads", "speed-up of 2 ranks", "2 ranks / 2 threads")
    for shop in shops:
        # The set-ups take turns, so that a slow spell of the machine falls on all of them.
        rounds = [
            [prove(shop, "--threads", count, "--seed", seed, program=line) for line, count in SETUPS]
            for seed in seeds
        ]
        seconds = [median_run(runs).seconds for runs in zip(*rounds, strict=True)]
        totals = [total + part for total, part in zip(totals, seconds, strict=True)]
        print_seconds(shop.stem, *seconds)
    print_seconds("together", *totals)


if __name__ == "__main__":
    main()
