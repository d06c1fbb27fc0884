#!/usr/bin/env python3
"""Proves shops of up to 10 jobs on all cores.

With --data they are the public ones, and it fails if an optimum differs from the known one. Without, they are
ten generated 10x10s.
"""

import argparse
from pathlib import Path

from harness import print_heading, print_row, prove
from shops import add_data_option, generated, public, reference

Optima = dict[Path, int | None]


def prove_all(title: str, optima: Optima, *options: str) -> None:
    seconds = {}
    for shop, optimum in optima.items():
        run = prove(shop, *options)
        if run.result["status"] != "optimal" or optimum not in (None, run.makespan):
            raise SystemExit(
                f"{shop}: {run.result['status']} at {run.makespan}, but the optimum is {optimum}"
            )
        seconds[shop.stem] = run.wall_seconds
    slowest = max(seconds, key=lambda name: seconds[name])
    print_row(title, len(optima), f"{sum(seconds.values()):.2f}", f"{slowest}, {seconds[slowest]:.2f}")


def choose(known: dict[str, int], data: Path | None) -> Optima:
    files = public(known, data) if data else {}
    if not files:
        return {generated(10, 10, seed): None for seed in range(1, 11)}
    return {file: known[name] for name, file in files.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_option(parser)
    data = parser.parse_args().data
    proved = [row for row in reference("published").values() if row["proved"] == "yes"]
    swaps = choose({row["instance"]: int(row["best"]) for row in proved if int(row["jobs"]) <= 10}, data)
    no_swap = choose({name: int(row["optimum"]) for name, row in reference("no_swap_optima").items()}, data)
    print_heading("rule", "shops", "wall seconds together", "slowest")
    prove_all("swaps", swaps)
    prove_all("no swaps", no_swap, "--no-swap")


if __name__ == "__main__":
    main()
