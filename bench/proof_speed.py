#!/usr/bin/env python3
"""Proofs on one thread and from scratch, beside the lanes sketch when that is handed the optimum plus one."""

import argparse
import statistics
from pathlib import Path

from harness import BUILD, Run, generated, print_heading, print_row, prove, public, sketch

PUBLIC = ["ft10", "abz5", "la06", "la07", "la08", "la09", "la10"]
SIZES = [(14, 5), (13, 7), (12, 8), (11, 10), (12, 10)]
SEED = 2026


def compare_with_sketch(shop: Path, run: Run) -> tuple[float, list[str]]:
    """The ratio to the sketch, and the cells that need AVX-512."""
    yardstick = sketch("lanes", shop, run.makespan + 1)
    narrow = prove(shop, "--threads", 1, program=[str(BUILD / "blockshop-avx2")])
    if not run.makespan == narrow.makespan == yardstick["bound"]:
        raise SystemExit(f"{shop}: the optima differ")
    ratio = run.seconds / float(yardstick["seconds"])
    return ratio, [f"{figure:.2f}" for figure in (yardstick["seconds"], ratio, narrow.seconds)]


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    has_avx512 = "avx512bw" in Path("/proc/cpuinfo").read_text()
    shops = [public(name) for name in PUBLIC] + [generated(jobs, machines, SEED) for jobs, machines in SIZES]
    ratios = []
    comparison = ["sketch", "ratio", "AVX2"] if has_avx512 else []
    print_heading("shop", "optimum", "nodes", "seconds", *comparison, "no-swap optimum", "seconds")
    for shop in shops:
        run = prove(shop, "--threads", 1)
        if has_avx512:
            ratio, comparison = compare_with_sketch(shop, run)
            ratios.append(ratio)
        no_swap = prove(shop, "--threads", 1, "--no-swap")
        figures = run.makespan, f"{run.result['nodes']:,}", f"{run.seconds:.2f}"
        print_row(shop.stem, *figures, *comparison, no_swap.makespan, f"{no_swap.seconds:.2f}")
    if has_avx512:
        print(f"\nGeometric mean of the ratios: {statistics.geometric_mean(ratios):.2f}")
    else:
        print("\nThe sketch needs AVX-512, which this processor lacks.")


if __name__ == "__main__":
    main()
