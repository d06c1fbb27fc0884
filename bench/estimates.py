#!/usr/bin/env python3
"""Compares the progress table's "Proof in" with the time that the proof then took."""

import argparse

from harness import print_heading, print_row, prove
from shops import generated

SHOPS = [(15, 6, 11), (14, 7, 12), (14, 8, 13), (13, 9, 14), (13, 10, 15), (13, 11, 16)]
# The first estimates rest on a plan that is still improving, and the last are rounded to seconds.
MARGIN_SECONDS = 2


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    print_heading("shop", "seconds", "estimates", "least / true", "most / true")
    for shop in SHOPS:
        file = generated(*shop)
        run = prove(file, "--threads", 1)
        ratios = [
            row.proof_seconds_left / (run.seconds - row.seconds)
            for row in run.progress
            if row.proof_seconds_left and MARGIN_SECONDS <= row.seconds <= run.seconds - MARGIN_SECONDS
        ]
        extremes = [f"{pick(ratios):.2f}" if ratios else "-" for pick in (min, max)]
        print_row(file.stem, f"{run.seconds:.1f}", len(ratios), *extremes)


if __name__ == "__main__":
    main()
