#!/usr/bin/env python3
"""Plans and lower bounds after a few seconds on all cores, and the plot of makespan against time."""

import argparse
from pathlib import Path

from harness import Run, percent_off, print_heading, print_row, solve
from shops import add_data_option, public, reference

LIMITS = {"ta01": 15, "la24": 15, "ta21": 15, "ta31": 10, "ta51": 10, "ta71": 30}


def plot(runs: dict[str, Run], best: dict[str, int], file: Path) -> None:
    from matplotlib import rcParams
    from matplotlib.figure import Figure

    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "blockshop"})
    figure = Figure(figsize=(7, 3.6), layout="constrained")
    axes = figure.subplots()
    for name, run in runs.items():
        above = [100 * (row.makespan / best[name] - 1) for row in run.progress]
        axes.step([max(row.seconds, 0.05) for row in run.progress], above, where="post", label=name)
    axes.axhline(0, color="black", linewidth=0.8)
    axes.set(
        xscale="log", xlim=(0.2, 32), xlabel="seconds", ylim=(-20, 8), ylabel="% above the best published"
    )
    axes.legend(ncols=3, frameon=False)
    figure.savefig(file, metadata={"Date": None, "Creator": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", type=Path, help="an SVG file; needs matplotlib")
    add_data_option(parser)
    arguments = parser.parse_args()
    published = reference("published")
    best = {name: int(row["best"]) for name, row in published.items()}

    shops = public(LIMITS, arguments.data)
    runs = {}
    print_heading(
        "shop", "seconds", "makespan", "best published", "difference", "lower bound", "published", "peak MiB"
    )
    for name, shop in shops.items():
        limit = LIMITS[name]
        run = runs[name] = solve(shop, "--time-limit", limit)
        plans = run.makespan, best[name], percent_off([(run.makespan, best[name])])
        bounds = run.result["lower_bound"], published[name]["lower_bound"]
        print_row(name, limit, *plans, *bounds, f"{run.peak_mib:.0f}")
    if arguments.plot:
        plot(runs, best, arguments.plot)


if __name__ == "__main__":
    main()
