#!/usr/bin/env python3
"""Proofs on one thread and from scratch. A processor with AVX-512 is also timed with AVX2 alone."""

import argparse
from pathlib import Path

from harness import BUILD, Run, print_heading, print_row, prove
from shops import add_data_option, generated, public

PUBLIC = ["ft10", "abz5", "la06", "la07", "la08", "la09", "la10"]
SIZES = [(14, 5), (13, 7), (12, 8), (11, 10), (12, 10)]
SEED = 2026


def seconds_with_avx2(shop: Path, run: Run) -> str:
    narrow = prove(shop, "--threads", 1, program=[str(BUILD / "blockshop-avx2")])
    if narrow.makespan != run.makespan:
        raise SystemExit(f"{shop}: the optima differ")
    return f"{narrow.seconds:.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_option(parser)
    shops = list(public(PUBLIC, parser.parse_args().data).values())
    shops += [generated(jobs, machines, SEED) for jobs, machines in SIZES]
    has_avx512 = "avx512bw" in Path("/proc/cpuinfo").read_text()
    narrow = ["with AVX2"] if has_avx512 else []
    print_heading("shop", "optimum", "nodes", "seconds", *narrow, "no-swap optimum", "seconds")
    for shop in shops:
        run = prove(shop, "--threads", 1)
        narrow = [seconds_with_avx2(shop, run)] if has_avx512 else []
        no_swap = prove(shop, "--threads", 1, "--no-swap")
        figures = run.makespan, f"{run.result['nodes']:,}", f"{run.seconds:.2f}"
        print_row(shop.stem, *figures, *narrow, no_swap.makespan, f"{no_swap.seconds:.2f}")


if __name__ == "__main__":
    main()
