#!/usr/bin/env python3
"""Shops with rules: plans and proofs beside CP-SAT, the cost of one rule, and very large shops."""

import argparse
import json
import random
from collections.abc import Callable
from itertools import permutations
from pathlib import Path

import cp_sat
from cp_sat import Json
from harness import print_heading, print_row, prove, solve
from shops import generated

Rule = Callable[[Json, random.Random], None]
SEED = 2027


def steps_of(shop: Json) -> list[Json]:
    return [step for job in shop["jobs"] for step in job["steps"]]


def add_dates(shop: Json, draws: random.Random) -> None:
    for job in shop["jobs"]:
        job["release"] = draws.randrange(50 * len(shop["jobs"]))
        job["due"] = job["release"] + sum(step["duration"] for step in job["steps"]) * 3 // 2
        job["weight"] = draws.randint(1, 4)


def add_changeovers(shop: Json, draws: random.Random) -> None:
    for job in shop["jobs"]:
        job["family"] = draws.choice("ABCD")
    for machine in shop["machines"]:
        pairs = permutations("ABCD", 2)
        machine["changeovers"] = [
            {"from": old, "to": new, "time": draws.randint(5, 40)} for old, new in pairs
        ]


def add_down_times(shop: Json, draws: random.Random) -> None:
    for machine in shop["machines"]:
        starts = range(draws.randrange(900), 150 * len(shop["jobs"]), 900)
        machine["down"] = [[start, start + 60] for start in starts]


def add_waiting_limits(shop: Json, draws: random.Random) -> None:
    for job in shop["jobs"]:
        for step in draws.sample(job["steps"][:-1], 2):
            step["max_wait"] = draws.choice([0, 20])


def add_units(shop: Json, draws: random.Random) -> None:
    counts = {
        machine["name"]: machine.setdefault("count", draws.randint(1, 2)) for machine in shop["machines"]
    }
    for step in steps_of(shop):
        step["duration"] *= counts[step["machine"]]


def add_options(shop: Json, draws: random.Random) -> None:
    for step in steps_of(shop):
        usual = {key: step.pop(key) for key in ("machine", "duration")}
        other = draws.choice(
            [machine["name"] for machine in shop["machines"] if machine["name"] != usual["machine"]]
        )
        step["options"] = [usual, {"machine": other, "duration": usual["duration"] * 3 // 2}][
            : draws.randint(1, 2)
        ]


def add_buffers(shop: Json, draws: random.Random) -> None:
    for machine in shop["machines"]:
        machine["buffer"] = draws.randint(0, 1)


KINDS: dict[str, tuple[list[Rule], str]] = {
    "due dates": ([add_dates], "tardiness"),
    "changeovers": ([add_changeovers], "makespan"),
    "down times": ([add_down_times], "makespan"),
    "waiting limits": ([add_waiting_limits], "makespan"),
    "units": ([add_units], "makespan"),
    "options": ([add_options], "makespan"),
    "buffers": ([add_buffers], "makespan"),
    "mixed": ([add_units, add_dates, add_changeovers, add_buffers], "flow-time"),
}


def shop_file(jobs: int, machines: int, rules: list[Rule]) -> Path:
    plain = generated(jobs, machines, SEED)
    _, *rows = (line.split() for line in plain.read_text().splitlines() if not line.startswith("#"))
    routes = (zip(row[::2], map(int, row[1::2]), strict=True) for row in rows)
    shop = {
        "machines": [{"name": str(machine)} for machine in range(machines)],
        "jobs": [{"steps": [{"machine": on, "duration": time} for on, time in route]} for route in routes],
    }
    draws = random.Random(SEED)
    for rule in rules:
        rule(shop, draws)
    file = plain.with_suffix(".json")
    file.write_text(json.dumps(shop))
    return file


def show_plans(seconds: float) -> None:
    print_heading(
        "30x10 with", "objective", "1 s", f"{seconds:g} s", "lower bound", f"CP-SAT in {seconds:g} s"
    )
    for kind, (rules, objective) in KINDS.items():
        file = shop_file(30, 10, rules)
        short, long = (
            solve(file, "--objective", objective, "--time-limit", limit).result for limit in (1, seconds)
        )
        theirs = cp_sat.solve(cp_sat.Problem(cp_sat.read_shop(file), objective, True), 8, seconds).value
        print_row(kind, objective, short["value"], long["value"], long["lower_bound"], theirs or "no plan")


def show_proofs(seconds: float) -> None:
    print_heading("7x6 with", "optimum", "wall seconds", "CP-SAT's seconds")
    for kind, (rules, objective) in KINDS.items():
        file = shop_file(7, 6, rules)
        run = prove(file, "--objective", objective)
        answer = cp_sat.solve(cp_sat.Problem(cp_sat.read_shop(file), objective, True), 8, seconds)
        if answer.is_proved and answer.value != run.result["value"]:
            raise SystemExit(f"{kind}: the optima differ")
        theirs = f"{answer.seconds:.2f}" if answer.is_proved else f"open at {seconds:g}"
        print_row(kind, run.result["value"], f"{run.wall_seconds:.2f}", theirs)


def show_single_rules(seconds: float) -> None:
    def first_step(shop: Json) -> Json:
        return steps_of(shop)[0]

    def add_option(shop: Json, _: random.Random) -> None:
        usual = {key: first_step(shop).pop(key) for key in ("machine", "duration")}
        first_step(shop)["options"] = [usual, usual | {"machine": steps_of(shop)[2]["machine"]}]

    rules: dict[str, Rule] = {
        "none": lambda _shop, _draws: None,
        "a release": lambda shop, _: shop["jobs"][0].update(release=1),
        "a deadline": lambda shop, _: shop["jobs"][0].update(deadline=5000),
        "a set-up": lambda shop, _: first_step(shop).update(setup=1),
        "a down time": lambda shop, _: shop["machines"][0].update(down=[[5000, 5010]]),
        "a `max_wait`": lambda shop, _: first_step(shop).update(max_wait=1000),
        "a place": lambda shop, _: shop["machines"][0].update(buffer=1),
        "a unit": lambda shop, _: shop["machines"][0].update(count=2),
        "an option": add_option,
    }
    print_heading("added", "10x10: optimum", "seconds", f"30x10: makespan in {seconds:g} s")
    for name, rule in rules.items():
        proof = prove(shop_file(10, 10, [rule]))
        plan = solve(shop_file(30, 10, [rule]), "--time-limit", seconds)
        print_row(name, proof.makespan, f"{proof.seconds:.2f}", plan.makespan)


def show_large_shops(seconds: float) -> None:
    shops: dict[str, tuple[list[Rule], str]] = {
        "dates and changeovers": ([add_dates, add_changeovers], "tardiness"),
        "units and buffers": ([add_units, add_buffers], "makespan"),
    }
    print_heading("100,000 operations with", "size", "first plan, seconds", "wall seconds", "peak MiB")
    for name, (rules, objective) in shops.items():
        for size in (1000, 100), (10000, 10):
            run = solve(shop_file(*size, rules), "--objective", objective, "--time-limit", seconds)
            costs = run.progress[0].seconds, f"{run.wall_seconds:.1f}", f"{run.peak_mib:.0f}"
            print_row(name, "{}x{}".format(*size), *costs)


def main() -> None:
    tables = {
        "plans": show_plans,
        "proofs": show_proofs,
        "single": show_single_rules,
        "large": show_large_shops,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    parser.add_argument("--time-limit", type=float, default=10)
    arguments = parser.parse_args()
    tables[arguments.table](arguments.time_limit)


if __name__ == "__main__":
    main()
