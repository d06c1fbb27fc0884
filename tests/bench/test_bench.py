"""The plans in bench/ are valid, its scripts need only the checkout, and CP-SAT agrees with the solver."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys

import pytest


def kept_plans(root):
    return {file.stem: file for file in sorted((root / "bench/plans").glob("*.json"))}


def test_the_kept_plans_of_taillards_shops_are_valid(blockshop, root):
    plans = {name: file for name, file in kept_plans(root).items() if name.startswith("ta")}
    assert len(plans) == 80
    for name, file in plans.items():
        assert blockshop("verify", name, file).stdout.startswith("valid")


def test_every_public_shop_has_a_valid_plan(root, shared, check_plan):
    plans = kept_plans(root)
    shops = {file.stem: file for file in (shared / "instances").glob("*.txt")}
    assert {name for name in plans if not name.startswith("tfs")} == set(shops)
    for name, file in plans.items():
        check_plan(shops.get(name, shared / "lines" / f"{name}.txt"), file)


def test_the_kept_plans_of_flow_shops_are_valid_and_better_than_the_published(blockshop, root):
    rows = csv.DictReader((root / "bench/published_lines.csv").read_text().splitlines())
    published = {row["instance"]: int(row["best"]) for row in rows}
    plans = {name: file for name, file in kept_plans(root).items() if name.startswith("tfs")}
    assert plans
    for name, file in plans.items():
        assert int(blockshop("verify", name, file).stdout.removeprefix("valid, makespan ")) < published[name]


def test_no_recorded_run_claims_more_than_a_kept_plan_shows(root):
    best = {name: json.loads(file.read_text())["makespan"] for name, file in kept_plans(root).items()}
    runs = list(csv.DictReader((root / "bench/runs.csv").read_text().splitlines()))
    assert set() < {run["instance"] for run in runs} <= set(best)
    for run in runs:
        if run["rule"] == "swaps":
            assert int(run["lower_bound"]) <= best[run["instance"]] <= int(run["makespan"])


def test_cp_sat_proves_the_same_optima(root, blockshop, build):
    # With durations in the thousands, CP-SAT can take a minute over one shop.
    options = ["--shops", "30", "--longest", "20", "--time-limit", "600"]
    command = [sys.executable, root / "bench/peer.py", "oracle", *options]
    environment = os.environ | {"BLOCKSHOP_BUILD": str(build)}
    assert "all 30 shops" in subprocess.check_output(command, env=environment, text=True)


@pytest.fixture
def script(root, build, blockshop, tmp_path):
    """Runs a script of bench/ in a copy that has nothing beside it, and no runs or plans yet."""
    copy = tmp_path / "checkout/bench"
    shutil.copytree(root / "bench", copy, ignore=shutil.ignore_patterns("plans", "runs.csv"))

    def run(name, *arguments, status=0):
        command = [sys.executable, copy / name, *map(str, arguments)]
        environment = os.environ | {"BLOCKSHOP_BUILD": str(build)}
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stderr
        return done

    return run


def test_every_script_starts(root, script):
    scripts = [file.name for file in (root / "bench").glob("*.py") if file.read_text().startswith("#!")]
    assert len(scripts) >= 9
    for name in scripts:
        assert script(name, "--help").stdout.startswith("usage: ")


def test_taillards_shops_need_no_data_and_others_say_that_they_do(script):
    assert "| 15x15 | 1 |" in script("all_plans.py", "ta01", "--time-limit", 0).stdout
    assert "without --data DIR: la21" in script("all_plans.py", "la21", status=1).stderr
    assert "absent is not a folder" in script("all_plans.py", "--data", "absent", status=2).stderr


def test_the_scripts_for_lines_and_structure_print_their_tables(script):
    assert "| tfs031 | 50x5 |" in script("lines.py", "tfs031", "--time-limit", 0).stdout
    assert "nothing is published for tfs007" in script("lines.py", "tfs007", status=2).stderr
    tables = script("structure.py", "--time-limit", 0).stdout
    assert "| start |" in tables
    assert "| Six cells of 12x6 | optimal |" in tables


def test_the_gpus_counts_are_printed(script, build):
    if not (build / "ptxas.txt").is_file():
        pytest.skip("this build has no CUDA support")
    assert re.search(
        r"^\| 10x5 \| \d x 2 of 32, shared16 \|",
        script("gpu_counts.py", "occupancy", "--sizes", "10x5").stdout,
        re.M,
    )


def test_shops_are_found_in_the_data_folder_and_held_to_their_optima(script, tmp_path):
    data = tmp_path / "data"
    (data / "deeper").mkdir(parents=True)
    # One step as long as the optimum of ft06 with swaps, which is not the one without.
    (data / "deeper/ft06.txt").write_text("1 1\n0 63\n")
    done = script("small_proofs.py", "--data", data, status=1)
    assert re.search(r"^\| swaps \| 1 \| .* ft06", done.stdout, re.M)
    assert f"left out, as not in {data}: abz5" in done.stderr
    assert "optimal at 63, but the optimum is 69" in done.stderr


def test_cp_sat_proves_the_same_under_all_rules(script):
    # Nearly all take CP-SAT milliseconds, and the others are left out.
    said = script("peer.py", "oracle", "--rules", "--shops", 60, "--time-limit", 0.5).stdout
    shops, *kinds = map(int, re.findall(r"\d+", said.splitlines()[-1]))
    assert shops >= 40
    assert min(kinds) > 0


@pytest.mark.parametrize("file", ["tiny_time.jsonl", "tiny_capacity.jsonl"])
def test_the_oracle_finds_the_known_optima(script, shared, tmp_path, file):
    cases = (shared / "cases" / file).read_text().splitlines()
    if not os.environ.get("BLOCKSHOP_ALL_CASES"):
        cases = cases[1::12]
    (tmp_path / file).write_text("\n".join(cases))
    said = script("peer.py", "oracle", "--cases", tmp_path / file, "--time-limit", 600).stdout
    assert f"all {len(cases)} shops" in said


def test_the_oracle_notices_a_wrong_optimum(script, tmp_path):
    shop = {"jobs": [{"copies": 2, "steps": [{"machine": "M", "duration": 3}]}]}
    case = {"seed": 7, "objective": "flow-time", "swaps": True, "optimum": 8, "shop": shop}
    (tmp_path / "case.jsonl").write_text(json.dumps(case))
    done = script("peer.py", "oracle", "--cases", tmp_path / "case.jsonl", status=1)
    assert done.stdout == "seed 7: CP-SAT proves 9, but the case states 8\n"


def test_the_peer_takes_a_shop_with_rules(script, root):
    shop = root / "examples/robot_cell.json"
    said = script(
        "peer.py", "plans", shop, "--no-swap", "--objective", "flow-time", "--time-limit", 0.1
    ).stdout
    assert re.search(r"^\| robot_cell \| \d+ \|", said, re.M)
    assert "not dates" in script("peer.py", "proofs", root / "examples/paint_shop.json", status=1).stderr
