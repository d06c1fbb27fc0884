#!/usr/bin/env python3
"""Proofs on one thread and from scratch, beside the lanes sketch when that is handed the optimum plus one."""

import argparse
import statistics

from harness import BUILD, generated, print_heading, print_row, prove, public, sketch

PUBLIC = ["ft10", "abz5", "la06", "la07", "la08", "la09", "la10"]
SIZES = [(14, 5), (13, 7), (12, 8), (11, 10), (12, 10)]
SEED = 2026


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    shops = [public(name) for name in PUBLIC] + [generated(jobs, machines, SEED) for jobs, machines in SIZES]
    ratios = []
    print_heading(
        "shop", "optimum", "nodes", "seconds", "sketch", "ratio", "AVX2", "no-swap optimum", "seconds"
    )
    for shop in shops:
        run = prove(shop, "--threads", 1)
        yardstick = sketch("lanes", shop, run.makespan + 1)
        narrow = prove(shop, "--threads", 1, program=[str(BUILD / "blockshop-avx2")])
        no_swap = prove(shop, "--threads", 1, "--no-swap")
        if not run.makespan == narrow.makespan == yardstick["bound"]:
            raise SystemExit(f"{shop}: the optima differ")
        ratios.append(run.seconds / yardstick["seconds"])
        figures = [f"{x:.2f}" for x in (run.seconds, yardstick["seconds"], ratios[-1], narrow.seconds)]
        nodes = f"{run.result['nodes']:,}"
        print_row(shop.stem, run.makespan, nodes, *figures, no_swap.makespan, f"{no_swap.seconds:.2f}")
    print(f"\nGeometric mean of the ratios: {statistics.geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
