#!/usr/bin/env python3
"""Proves the public shops of up to 10 jobs on all cores, and fails if an optimum differs from the table's."""

from harness import print_heading, print_row, prove, public, reference


def prove_all(title: str, optima: dict[str, int], *options: str) -> None:
    seconds = {}
    for name, optimum in optima.items():
        run = prove(public(name), *options)
        if (run.result["status"], run.makespan) != ("optimal", optimum):
            raise SystemExit(
                f"{name}: {run.result['status']} at {run.makespan}, but the optimum is {optimum}"
            )
        seconds[name] = run.wall_seconds
    slowest = max(seconds, key=lambda name: seconds[name])
    print_row(title, len(optima), f"{sum(seconds.values()):.2f}", f"{slowest}, {seconds[slowest]:.2f}")


def main() -> None:
    proved = [row for row in reference("published").values() if row["proved"] == "yes"]
    print_heading("rule", "shops, all at the known optimum", "wall seconds together", "slowest")
    prove_all("swaps", {row["instance"]: int(row["best"]) for row in proved if int(row["jobs"]) <= 10})
    no_swap = {name: int(row["optimum"]) for name, row in reference("no_swap_optima").items()}
    prove_all("no swaps", no_swap, "--no-swap")


if __name__ == "__main__":
    main()
