"""No-wait, classical and flexible job shops are special cases of the rules, with values that others know.

A sample runs, or all with BLOCKSHOP_ALL_CASES=1.
"""

import csv
import json
import os

import pytest
from cli_support import json_shop, read_routes

ALL_CASES = bool(os.environ.get("BLOCKSHOP_ALL_CASES"))


def table(file):
    return {row.pop("instance"): row for row in csv.DictReader(file.read_text().splitlines())}


def flexible_shop(file):
    jobs = []
    for line in file.read_text().strip().splitlines()[1:]:
        numbers = map(int, line.split())
        steps = [
            [{"machine": str(next(numbers)), "duration": next(numbers)} for _ in range(next(numbers))]
            for _ in range(next(numbers))
        ]
        jobs.append({"name": str(len(jobs)), "steps": [{"options": options} for options in steps]})
    return {"jobs": jobs}


@pytest.fixture(scope="module")
def published(shared):
    """By name: a shop's file, and the bounds on its makespan with unlimited buffers."""
    return {
        name: (shared / pattern.format(name), int(row["lower"]), int(row["upper"]))
        for values, pattern in [
            ("reference/classical.csv", "instances/{}.txt"),
            ("flexible/values.csv", "flexible/{}.fjs"),
        ]
        for name, row in table(shared / values).items()
    }


@pytest.fixture
def solve_with_buffers(blockshop, check_result):
    def solve(file, *flags):
        result = blockshop.json("solve", file, "--buffer", "unlimited", *flags)
        shop = flexible_shop(file) if file.suffix == ".fjs" else json_shop(read_routes(file))
        used = {operation["machine"] for operation in result["operations"]}
        check_result(shop | {"machines": [{"name": name, "buffer": "unlimited"} for name in used]}, result)
        return result

    return solve


def test_no_wait_optima_are_proved(blockshop, check_result, shared):
    optima = {
        name: int(row["optimum"]) for name, row in table(shared / "reference/no_wait_optima.csv").items()
    }
    found = {}
    for name in optima if ALL_CASES else ["ft06", "ft10", "la01", "la05", "la17", "orb08"]:
        shop = json_shop(read_routes(shared / "instances" / f"{name}.txt"), max_wait=0)
        result = blockshop.json("solve", "-", input=json.dumps(shop))
        check_result(shop, result)
        found[name] = (result["status"], result["makespan"])
    assert found == {name: ("optimal", optima[name]) for name in found}


@pytest.mark.parametrize(
    "name", ["ft06", "la02", "la04", "la17", "abz6", "kacem1", "mfjs01", "mk01", "edata-mt06", "edata-la01"]
)
def test_optima_with_unlimited_buffers_are_proved(solve_with_buffers, published, name):
    file, lower, upper = published[name]
    result = solve_with_buffers(file)
    assert (result["status"], result["lower_bound"], result["makespan"]) == ("optimal", upper, lower)


def test_no_bound_passes_a_published_plan(solve_with_buffers, published):
    assert len(published) > 200
    faults = {}
    for name, (file, lower, upper) in list(published.items())[:: 1 if ALL_CASES else 9]:
        result = solve_with_buffers(file, "--time-limit", 1 if ALL_CASES else 0.1)
        if result["lower_bound"] > upper or result["makespan"] < lower:
            faults[name] = (result["lower_bound"], result["makespan"])
    assert faults == {}
