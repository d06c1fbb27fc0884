"""Objectives, buffers, dates, replanning and shops without a plan, from the command line."""

import json
import re

import pytest
from cli_support import RING, write_shop


def job(name, *steps, **fields):
    """Each step is a machine and a duration."""
    return {
        "name": name,
        "steps": [{"machine": machine, "duration": time} for machine, time in steps],
    } | fields


def summary(run):
    return dict(re.findall(r"^(\S.*?)  +(.*)$", run.stdout.split("\n\n")[0], re.MULTILINE))


def starts(result):
    return {(operation["job"], operation["step"]): operation["start"] for operation in result["operations"]}


@pytest.fixture
def save(tmp_path):
    def write(*jobs, **fields):
        (tmp_path / "shop.json").write_text(json.dumps({"jobs": jobs} | fields))
        return tmp_path / "shop.json"

    return write


LONG, SHORT = job("Long", ("Saw", 4), ("Oven", 6)), job("Short", ("Saw", 5), ("Oven", 1))
CALENDAR = {"start": "2027-01-04 06:00", "unit": "h", "shifts": ["Mon-Fri 06:00-14:00"]}


@pytest.fixture
def plan(tmp_path):
    """The shortest for LONG and SHORT."""
    rows = ["Long,0,Saw,0,4,4", "Long,1,Oven,4,10,10", "Short,0,Saw,4,9,10", "Short,1,Oven,10,11,11"]
    (tmp_path / "plan.csv").write_text("\n".join(["job,step,machine,start,end,leave", *rows]))
    return tmp_path / "plan.csv"


@pytest.mark.parametrize(
    ("objective", "heading", "value", "makespan"),
    [
        ("makespan", "Makespan", 11, 11),
        ("tardiness", "Tardiness", 2.5, 15),
        ("flow-time", "Flow time", 30, 15),
    ],
)
def test_each_objective_is_named_and_met(blockshop, save, tmp_path, objective, heading, value, makespan):
    shop, output = save(LONG, SHORT | {"due": 5, "weight": 2.5}), tmp_path / "plan.json"
    run = blockshop("solve", shop, "--objective", objective, "--output", output)
    expected = {heading: str(value), "Lower bound": str(value), "Makespan": str(makespan)}
    expected |= {
        "Objective": objective,
        "Swaps": "allowed",
        "Late jobs": f"1 of 2: Short by {1 if makespan == 15 else 6}",
    }
    assert expected.items() <= summary(run).items()
    assert re.search(rf"Time +{heading} +Lower bound.* {value} +{value} +0% .*proof", run.stderr, re.DOTALL)
    assert ("due dates" in run.stderr) == (objective != "tardiness")
    result = json.loads(output.read_text())
    assert (result["status"], result["objective"], result["value"]) == ("optimal", objective, value)
    assert blockshop("verify", shop, output).stdout.endswith(f" {objective} {value}\n")


def test_verify_gives_any_objective_and_names_a_broken_rule(blockshop, save, plan):
    run = blockshop("verify", save(LONG, SHORT), plan, "--objective", "flow-time")
    assert run.stdout == "valid, makespan 11, flow-time 21\n"
    run = blockshop("verify", save(LONG, SHORT | {"deadline": 10}), plan, status=1)
    assert run.stdout == "invalid: job Short step 1 ends at 11, after the job's deadline at 10\n"


@pytest.mark.parametrize(
    ("flags", "rule", "makespan"),
    [
        ([], "none", 12),
        (["--buffer", 1], "1 place before each machine", 6),
        (["--buffer", "unlimited"], "unlimited", 6),
    ],
)
def test_the_summary_says_which_buffers_were_used(blockshop, tmp_path, flags, rule, makespan):
    lines = summary(blockshop("solve", write_shop(tmp_path, RING), "--no-swap", *flags))
    assert (lines["Buffers"].split(",")[0], lines["Swaps"], lines["Makespan"]) == (
        rule,
        "forbidden",
        str(makespan),
    )


def test_verify_points_to_a_forgotten_buffer(blockshop, save, plan):
    plan.write_text(plan.read_text().replace("4,9,10", "4,9,9"))
    assert "--buffer" in blockshop("verify", save(LONG, SHORT), plan, status=1).stderr
    assert blockshop("verify", save(LONG, SHORT), plan, "--buffer", 1).stdout == "valid, makespan 11\n"


def test_info_counts_copies_and_the_shortest_option(blockshop, save):
    options = [{"machine": "Saw", "duration": 9}, {"machine": "Laser", "duration": 2}]
    shop = save(
        {"name": "Plate", "copies": 3, "steps": [{"options": options}]},
        LONG,
        machines=[{"name": "Oven", "count": 2, "buffer": "Rack"}],
        stores=[{"name": "Rack", "places": 4}],
        calendar=CALENDAR,
    )
    expected = {"jobs": 4, "operations": 5, "total_time": 16, "max_machine_load": 6, "max_job_length": 10}
    expected |= {"rules": ["count", "options", "stores"], "time_unit": "h", "start": "2027-01-04T06:00:00"}
    assert expected.items() <= blockshop.json("info", shop).items()
    lines = summary(blockshop("info", shop))
    assert lines["Buffers"] == "4 places in Rack for 1 machine"
    assert lines["First job"] == "Plate#1: machine Saw for 9 or Laser for 2"
    assert lines["Calendar"] == "from 2027-01-04 06:00, 5 shifts a week, 0 holidays"


def test_a_small_plan_is_shown_with_units_and_dates(blockshop, save):
    shop = save(job("Pot", ("Oven", 9), copies=2), machines=[{"name": "Oven", "count": 2}], calendar=CALENDAR)
    run = blockshop("solve", shop)
    assert summary(run)["Ends"] == "2027-01-05 07:00"
    assert sorted(re.findall(r"Oven +(\d) +2027-01-04 06:00 +2027-01-05 07:00", run.stdout)) == ["0", "1"]


def test_clashing_deadlines_exit_4_and_cost_no_file(blockshop, save, plan, tmp_path):
    shop = save(job("Easy", ("Saw", 1), deadline=90), LONG | {"deadline": 10}, SHORT | {"deadline": 10})
    before = plan.read_text()
    run = blockshop("solve", shop, "--output", plan, "--gantt", tmp_path / "chart.html", status=4)
    assert {"Status": "infeasible", "Clashing": "Long, Short"}.items() <= summary(run).items()
    assert "jobs Long, Short cannot all be finished" in run.stderr
    assert plan.read_text() == before
    assert not (tmp_path / "chart.html").exists()
    result = blockshop.json("solve", shop, status=4)
    assert (result["status"], result["clashing_jobs"]) == ("infeasible", ["Long", "Short"])
    assert "operations" not in result
    assert "Closest plan misses deadlines by 1 in all\nLate jobs    1 of 3: Short by 1\n" in run.stdout
    assert result["closest"]["overrun"] == 1
    plan.with_suffix(".json").write_text(json.dumps(result["closest"]))
    assert blockshop("verify", shop, plan.with_suffix(".json"), "--ignore", "deadline").stdout.startswith(
        "valid"
    )


def test_a_limit_before_any_plan_is_unknown(blockshop, save, plan):
    # These deadlines are far above the root's bound, and below the best plan that is known.
    rows = [line.split() for line in blockshop("generate", "ta21").stdout.splitlines() if line[0] != "#"][1:]
    routes = [zip(row[::2], map(int, row[1::2]), strict=True) for row in rows]
    shop = save(*(job(str(index), *route, deadline=2000) for index, route in enumerate(routes)))
    before = plan.read_text()
    result = blockshop.json("solve", shop, "--time-limit", 0.2, "--output", plan, status=4)
    assert (result["status"], result["stopped_by"]) == ("unknown", "time_limit")
    assert "operations" not in result
    assert (result["closest"]["overrun"] > 0, len(result["closest"]["operations"])) == (True, 400)
    assert plan.read_text() == before


def test_replanning_keeps_the_past_and_may_replace_a_better_plan(blockshop, save, plan):
    shop = save(LONG, SHORT, job("Rush", ("Saw", 1), deadline=5))
    result = blockshop.json("solve", shop, "--start-from", plan, "--now", 2, "--output", plan)
    assert starts(result).items() >= {("Long", 0): 0, ("Rush", 0): 4, ("Short", 0): 5}.items()
    assert blockshop("verify", shop, plan).stdout == "valid, makespan 11\n"
    blockshop("solve", shop, "--start-from", plan, "--now", 0)


def test_a_job_that_is_gone_is_dropped_with_a_note(blockshop, save, plan):
    run = blockshop("solve", save(SHORT), "--start-from", plan, "--now", 3, "--json")
    assert re.search("^note: .*Long", run.stderr, re.MULTILINE)
    assert starts(json.loads(run.stdout)) == {("Short", 0): 3, ("Short", 1): 8}


@pytest.mark.parametrize(("now", "start"), [("2.5", 2.5), ("2027-01-04 08:15", 2.25), ("2020-01-01", 0)])
def test_now_may_be_a_date_or_finer_than_the_durations(blockshop, save, plan, tmp_path, now, start):
    shop = save(LONG, SHORT, job("New", ("Drill", 20)), calendar=CALENDAR)
    result = blockshop.json("solve", shop, "--start-from", plan, "--now", now, "--output", plan)
    assert starts(result)["New", 0] == start
    assert blockshop("verify", shop, plan).stdout == f"valid, makespan {start + 20}\n"
    blockshop("gantt", shop, plan, "--output", tmp_path / "chart.svg")


def test_a_past_that_breaks_a_rule_names_job_and_rule(blockshop, save, plan):
    shop = save(LONG, SHORT, machines=[{"name": "Oven", "down": [[5, 7]]}])
    run = blockshop("solve", shop, "--start-from", plan, "--now", 5, status=2)
    assert re.search("^error: .*Oven.*job Long.*down", run.stderr, re.MULTILINE)


@pytest.mark.parametrize(
    "jobs", [[LONG], [LONG, SHORT, job("New", ("Saw", 1))], [LONG | {"release": 1}, SHORT]]
)
def test_a_plan_of_a_changed_shop_points_to_now_0(blockshop, save, plan, jobs):
    assert "--now 0" in blockshop("solve", save(*jobs), "--start-from", plan, status=2).stderr
    assert blockshop.json("solve", save(*jobs), "--start-from", plan, "--now", 0)["status"] == "optimal"


def test_a_workbook_plan_is_read_back(blockshop, save, tmp_path):
    shop, output = save(LONG, SHORT, calendar=CALENDAR), tmp_path / "plan.xlsx"
    blockshop("solve", shop, "--output", output)
    assert blockshop("verify", shop, output).stdout == "valid, makespan 11\n"
    assert blockshop.json("solve", shop, "--start-from", output, "--node-limit", 0)["makespan"] == 11


@pytest.mark.parametrize(
    ("fields", "machine", "cause"),
    [
        ({"weight": -1}, {}, "json:1.*job Long.*weight.*negative"),
        ({"dedline": 9}, {}, "json:1.*did you mean 'deadline'"),
        ({"copies": 10**6}, {}, "json:1.*job Long.*copies"),
        ({"steps": [{"options": []}]}, {}, "json:1.*options is empty"),
        ({"steps": [{"options": ["Saw", "Saw"], "duration": 1}]}, {}, "json:1.*Saw.*twice"),
        ({}, {"down": [[5, 3]]}, "json:1.*machine Saw.*must end after it starts"),
        ({}, {"count": 0}, "json:1.*machine Saw.*count"),
        ({}, {"count": 10**9}, "json:1.*machine Saw.*count"),
        ({}, {"buffer": "Rack"}, "json:1.*no store 'Rack'"),
        ({"release": 2 * 10**18}, {}, "more than the limit"),
        ({"weight": 10**9, "due": -(10**12)}, {}, "tardiness.*limit"),
    ],
)
def test_a_bad_rule_exits_2_and_costs_no_file(blockshop, save, plan, fields, machine, cause):
    shop, before = save(LONG | fields, SHORT, machines=[{"name": "Saw"} | machine]), plan.read_text()
    run = blockshop("solve", shop, "--objective", "tardiness", "--output", plan, status=2)
    assert re.search(f"^error: .*{cause}", run.stderr, re.MULTILINE)
    assert (run.stdout, plan.read_text()) == ("", before)


def test_a_million_units_and_places_are_harmless(blockshop, save):
    machines = [{"name": name, "count": 10**6, "buffer": 10**6} for name in ["Saw", "Oven"]]
    result = blockshop.json("solve", save(LONG, SHORT, machines=machines), "--no-swap", timeout=30)
    assert (result["status"], result["makespan"]) == ("optimal", 10)


def test_a_tardiness_of_0_still_gives_a_short_plan(blockshop, save):
    shop = save(SHORT | {"due": 1000}, LONG | {"due": 2000})
    result = blockshop.json("solve", shop, "--objective", "tardiness")
    assert (result["status"], result["value"], result["makespan"]) == ("optimal", 0, 11)


def test_replanning_may_leave_no_plan(blockshop, save, plan):
    shop, before = save(LONG, SHORT, job("Rush", ("Saw", 1), deadline=4)), plan.read_text()
    result = blockshop.json("solve", shop, "--start-from", plan, "--now", 2, "--output", plan, status=4)
    assert (result["status"], result["clashing_jobs"]) == ("infeasible", ["Long", "Rush"])
    assert plan.read_text() == before


def test_a_running_step_may_take_longer(blockshop, save, plan):
    shop = save(job("Long", ("Saw", 4), ("Oven", 9)), SHORT)
    result = blockshop.json("solve", shop, "--start-from", plan, "--now", 5)
    assert starts(result) == {("Long", 0): 0, ("Long", 1): 4, ("Short", 0): 4, ("Short", 1): 13}


def test_replanning_after_the_end_changes_nothing(blockshop, save, plan):
    result = blockshop.json("solve", save(LONG, SHORT), "--start-from", plan, "--now", 99)
    assert (result["status"], result["makespan"]) == ("optimal", 11)
    assert starts(result) == {("Long", 0): 0, ("Long", 1): 4, ("Short", 0): 4, ("Short", 1): 10}
