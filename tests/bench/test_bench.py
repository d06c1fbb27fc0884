"""The plans that bench/ keeps are valid, and CP-SAT agrees with the solver."""

import csv
import json
import os
import subprocess
import sys


def kept_plans(root):
    return {file.stem: file for file in sorted((root / "bench/plans").glob("*.json"))}


def test_the_kept_plans_of_taillards_shops_are_valid(blockshop, root):
    plans = {name: file for name, file in kept_plans(root).items() if name.startswith("ta")}
    assert len(plans) == 80
    for name, file in plans.items():
        assert blockshop("verify", name, file).stdout.startswith("valid")


def test_every_public_shop_has_a_valid_plan(root, shared, check_plan):
    plans = kept_plans(root)
    assert set(plans) == {file.stem for file in (shared / "instances").glob("*.txt")}
    for name, file in plans.items():
        check_plan(shared / "instances" / f"{name}.txt", file)


def test_no_recorded_run_claims_more_than_a_kept_plan_shows(root):
    best = {name: json.loads(file.read_text())["makespan"] for name, file in kept_plans(root).items()}
    runs = list(csv.DictReader((root / "bench/runs.csv").read_text().splitlines()))
    assert {run["instance"] for run in runs} == set(best)
    for run in runs:
        if run["rule"] == "swaps":
            assert int(run["lower_bound"]) <= best[run["instance"]] <= int(run["makespan"])


def test_cp_sat_proves_the_same_optima(root, blockshop, build):
    # With durations in the thousands, CP-SAT can take a minute over one shop.
    options = ["--shops", "30", "--longest", "20", "--time-limit", "600"]
    command = [sys.executable, root / "bench/peer.py", "oracle", *options]
    environment = os.environ | {"BLOCKSHOP_BUILD": str(build)}
    assert "all 30 shops" in subprocess.check_output(command, env=environment, text=True)
