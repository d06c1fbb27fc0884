#!/usr/bin/env python3
"""Shops of thousands of operations under a short time limit: wall time, memory, and the plan's quality."""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path

from harness import PROGRAM, print_heading, print_row, solve
from shops import generated

GENERATED = [(1000, 20), (1000, 100)]
RULES: dict[str, list[str]] = {"swaps": [], "no swap": ["--no-swap"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=3, help="seconds (default: 3)")
    parser.add_argument("files", nargs="*", type=Path, help="shops to run before the generated ones")
    arguments = parser.parse_args()
    limit = arguments.time_limit
    shops = {file.name: file for file in arguments.files}
    shops |= {f"{jobs}x{machines}": generated(jobs, machines, 1) for jobs, machines in GENERATED}

    shortfalls = []
    sizes = "shop", "operations", "rule", "wall seconds", "peak MiB", "valid"
    print_heading(*sizes, "makespan", "over lower bound", "job after job, over lower bound")
    with tempfile.TemporaryDirectory() as folder:
        plan = Path(folder) / "plan.json"
        for name, shop in shops.items():
            info = json.loads(subprocess.check_output([*PROGRAM, "info", str(shop), "--json"]))
            for rule, flags in RULES.items():
                run = solve(shop, "--time-limit", limit, "--output", plan, *flags)
                check = subprocess.run(
                    [*PROGRAM, "verify", str(shop), str(plan), *flags], capture_output=True
                )
                valid = check.returncode == 0
                bound = run.result["lower_bound"]
                costs = f"{run.wall_seconds:.2f}", f"{run.peak_mib:.0f}"
                ratios = f"{run.makespan / bound:.2f}", f"{info['total_time'] / bound:.1f}"
                print_row(
                    name, info["operations"], rule, *costs, "yes" if valid else "NO", run.makespan, *ratios
                )
                if not valid or run.wall_seconds > limit + 1:
                    shortfalls.append(f"{name} ({rule})")
    if shortfalls:
        raise SystemExit(f"Invalid, or more than a second late: {', '.join(shortfalls)}")


if __name__ == "__main__":
    main()
