"""What `solve` answers and prints."""

import csv
import json
import re

import pytest
from cli_support import PAPER, generate_shop, read_routes, write_shop

# With swaps and without. The optima come from enumerating every order on every machine.
CASES = {
    "paper": (PAPER, 25, 25),
    "holding": ("0:1 1:4 / 0:1 1:4 / 0:7", 12, 12),
    "ring of two": ("0:3 1:3 / 1:3 0:3", 6, 12),
    "ring of three": ("0:2 1:2 / 1:2 2:2 / 2:2 0:2", 4, 8),
    "twice in a row": ("0:2 0:2 1:1 / 2:2 0:1 3:2", 7, 7),
    "zero durations": ("1:10 2:0 0:0 / 2:2 1:0 0:3 / 2:3 1:0 0:2", 14, 15),
    "ragged": ("0:3 1:2 2:2 / 0:2 2:1 1:4 / 1:4 2:3", 12, 14),
    "one step": ("0:5", 5, 5),
    "one job": ("0:5 1:3 2:1", 9, 9),
    "one machine": ("0:5 / 0:3 / 0:1", 9, 9),
    "unused machine": ("0:5 3:3 / 0:1 3:1", 9, 9),
    "no time at all": ("0:0 1:0 / 1:0 0:0", 0, 0),
}


@pytest.mark.parametrize("swaps", [True, False])
@pytest.mark.parametrize("case", CASES)
def test_small_shops_reach_their_optima(blockshop, check_plan, tmp_path, case, swaps):
    jobs, with_swaps, without = CASES[case]
    shop, plan = write_shop(tmp_path, jobs), tmp_path / "plan.json"
    rule = [] if swaps else ["--no-swap"]
    result = blockshop.json("solve", shop, "--output", plan, "--gantt", tmp_path / "chart.svg", *rule)
    assert (result["status"], result["stopped_by"], result["swaps"]) == ("optimal", "proof", swaps)
    assert result["makespan"] == result["lower_bound"] == (with_swaps if swaps else without)
    assert json.loads(plan.read_text()) == result
    assert f"Makespan {result['makespan']}<" in (tmp_path / "chart.svg").read_text()
    check_plan(shop, plan, swaps)


def test_the_result_has_the_promised_fields(blockshop, tmp_path):
    result = blockshop.json("solve", write_shop(tmp_path, PAPER))
    fields = "format status stopped_by swaps makespan lower_bound nodes gpu_nodes seconds operations"
    assert set(fields.split()) <= set(result)
    assert result["format"] == 1
    assert result["operations"][0] == {
        "job": "0",
        "step": 0,
        "machine": "0",
        "start": 0,
        "end": 5,
        "leave": 8,
    }
    assert [row["job"] + row["machine"] for row in result["operations"]] == [
        "00",
        "01",
        "02",
        "11",
        "10",
        "12",
    ]


def test_zero_durations_are_pointed_out(blockshop, tmp_path):
    assert re.search(
        "zero|duration of 0", blockshop("solve", write_shop(tmp_path, "0:0 1:2 / 1:1 0:1")).stderr
    )


def test_the_summary_shows_a_small_plan(blockshop, tmp_path):
    lines = [line.split() for line in blockshop("solve", write_shop(tmp_path, PAPER)).stdout.splitlines()]
    assert lines[:4] == [["Status", "optimal"], ["Makespan", "25"], ["Lower", "bound", "25"], ["Gap", "0%"]]
    assert lines[-7] == ["Job", "Step", "Machine", "Start", "End", "Leave"]
    assert max(int(line[-1]) for line in lines[-6:]) == 25


def test_a_plan_that_will_not_be_kept_is_announced_before_the_search(blockshop):
    run = blockshop("solve", "ta01", "--time-limit", 0)
    assert run.stderr.index("--output") < run.stderr.index("Makespan")
    assert "--output" not in blockshop("solve", "ta01", "--time-limit", 0, "--json").stderr


def test_the_progress_table_closes_in_on_the_result(blockshop):
    run = blockshop("solve", "ta01", "--time-limit", 0.8, "--json")
    result = json.loads(run.stdout)
    assert "15 jobs, 15 machines, 225 operations" in run.stderr
    assert re.search(r"Time +Makespan +Lower bound +Gap +Nodes/s .*Improved", run.stderr)
    rows = re.findall(r"^ *([\d.]+)s +(\d+) +(\d+) +([\d.]+)%", run.stderr, re.MULTILINE)
    seconds, makespans, bounds, gaps = ([*map(float, column)] for column in zip(*rows, strict=True))
    assert len(rows) >= 2
    assert (seconds, makespans, bounds) == (sorted(seconds), sorted(makespans)[::-1], sorted(bounds))
    assert (makespans[-1], bounds[-1]) == (result["makespan"], result["lower_bound"])
    assert gaps[-1] == pytest.approx(100 * (1 - bounds[-1] / makespans[-1]), abs=0.01)


@pytest.mark.parametrize(
    ("flag", "value", "reason"),
    [
        ("--time-limit", 0, "time_limit"),
        ("--time-limit", 0.2, "time_limit"),
        ("--node-limit", 0, "node_limit"),
        ("--node-limit", 100, "node_limit"),
    ],
)
def test_a_stopped_run_is_not_called_optimal(blockshop, check_plan, tmp_path, flag, value, reason):
    shop, plan = generate_shop(blockshop, tmp_path, 15, 15), tmp_path / "plan.json"
    summary = blockshop("solve", shop, flag, value, "--output", plan).stdout
    result = json.loads(plan.read_text())
    assert (result["status"], result["stopped_by"]) == ("feasible", reason)
    assert result["lower_bound"] < result["makespan"]
    assert f"feasible (stopped at the {reason.replace('_', ' ')})" in summary
    check_plan(shop, plan)


def test_the_time_limit_holds_on_a_large_shop(blockshop, check_plan, tmp_path):
    shop, plan = generate_shop(blockshop, tmp_path, 300, 20), tmp_path / "plan.json"
    assert blockshop.json("solve", shop, "--time-limit", 0.5, "--output", plan)["stopped_by"] == "time_limit"
    check_plan(shop, plan)


@pytest.mark.parametrize("rule", [[], ["--no-swap"]])
def test_a_seed_repeats_exactly_on_one_thread(blockshop, tmp_path, rule):
    shop = generate_shop(blockshop, tmp_path, 12, 10)
    flags = ["--threads", 1, "--seed", 7, "--node-limit", 20000, "--time-limit", "none", *rule]
    first, second = (blockshop.json("solve", shop, *flags) | {"seconds": 0} for _ in range(2))
    assert first == second


def test_a_finer_unit_only_scales_the_answer(blockshop, check_plan, tmp_path):
    shop, plan = generate_shop(blockshop, tmp_path, 6, 6), tmp_path / "plan.json"
    routes = [[(machine, time * 10**9) for machine, time in route] for route in read_routes(shop)]
    fine = write_shop(tmp_path, routes)
    result = blockshop.json("solve", fine, "--output", plan)
    assert result["status"] == "optimal"
    assert result["makespan"] == blockshop.json("solve", shop)["makespan"] * 10**9
    check_plan(fine, plan)


@pytest.mark.parametrize("limit", [0, 0.2])
def test_every_step_starts_as_early_as_the_machine_orders_allow(blockshop, limit):
    steps = blockshop.json("solve", "ta11", "--time-limit", limit)["operations"]
    waits = []  # (the later step, the step that it waits for, for how long after that one's start)
    held = {}
    for at in sorted(range(len(steps)), key=lambda at: steps[at]["start"]):
        if steps[at]["step"] > 0:
            waits.append((at, at - 1, steps[at - 1]["end"] - steps[at - 1]["start"]))
        before = held.get(steps[at]["machine"])
        if before is not None and before + 1 < len(steps) and steps[before + 1]["step"] > 0:
            waits.append((at, before + 1, 0))
        elif before is not None:
            waits.append((at, before, steps[before]["end"] - steps[before]["start"]))
        held[steps[at]["machine"]] = at
    earliest = [0] * len(steps)
    while any(earliest[later] < earliest[sooner] + gap for later, sooner, gap in waits):
        for later, sooner, gap in waits:
            earliest[later] = max(earliest[later], earliest[sooner] + gap)
    assert [step["start"] for step in steps] == earliest


@pytest.mark.parametrize("name", ["plan.json", "plan.csv"])
def test_a_warm_start_is_kept(blockshop, tmp_path, name):
    plan = tmp_path / name
    good = blockshop.json("solve", "ta21", "--node-limit", 20000, "--output", plan)["makespan"]
    assert blockshop.json("solve", "ta21", "--time-limit", 0)["makespan"] > good
    again = blockshop.json("solve", "ta21", "--time-limit", 0, "--start-from", plan, "--output", plan)
    assert again["makespan"] <= good
    assert blockshop("verify", "ta21", plan).stdout == f"valid, makespan {again['makespan']}\n"


@pytest.mark.parametrize("flags", [["--scheme", "sequential"], ["--scheme", "peb"], ["--device", "cpu"]])
def test_schemes_and_devices_agree(blockshop, tmp_path, flags):
    shop = generate_shop(blockshop, tmp_path, 6, 5)
    result = blockshop.json("solve", shop, "--threads", 3, *flags)
    assert (result["status"], result["makespan"]) == ("optimal", blockshop.json("solve", shop)["makespan"])


def test_standard_input_is_an_instance(blockshop, tmp_path):
    assert blockshop.json("solve", "-", input=write_shop(tmp_path, PAPER).read_text())["makespan"] == 25


def test_labels_and_decimals_are_the_files_own(blockshop, tmp_path):
    shop, plan = tmp_path / "shop.csv", tmp_path / "plan.csv"
    shop.write_text("job,machine,duration\nTür,Säge,0.1\nTür,Ofen,0.2\nRad,Ofen,0.05\n", encoding="utf-8")
    assert "Makespan     0.3\n" in blockshop("solve", shop, "--output", plan).stdout
    rows = list(csv.DictReader(plan.read_text(encoding="utf-8-sig").splitlines()))
    assert [row["job"] + row["machine"] for row in rows] == ["TürSäge", "TürOfen", "RadOfen"]
    assert blockshop("verify", shop, plan).stdout == "valid, makespan 0.3\n"


def test_control_characters_in_labels_do_not_reach_the_terminal(blockshop):
    shop = 'job,machine,duration\n"a\x9b2Jb",saw,1\n'
    assert "a\\u009b2Jb" in blockshop("solve", "-", input=shop).stdout
    assert blockshop.json("solve", "-", input=shop)["operations"][0]["job"] == "a\x9b2Jb"


@pytest.mark.parametrize("choice", ["ft06", "6"])
def test_one_of_several_instances_is_picked(blockshop, shared, tmp_path, choice):
    file, plan = shared / "formats" / "orlib_jobshop1.txt", tmp_path / "plan.json"
    assert "--instance" in blockshop("solve", file, status=2).stderr
    assert blockshop.json("solve", file, "--instance", choice, "--output", plan)["makespan"] == 63
    blockshop("verify", file, plan, "--instance", choice)
    blockshop("gantt", file, plan, "--instance", choice, "--output", tmp_path / "chart.svg")
    assert blockshop.json("info", file, "--instance", choice)["operations"] == 36
