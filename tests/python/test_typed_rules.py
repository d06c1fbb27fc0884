"""Shops with rules, from typed classes and from dicts."""

import copy
import io
import json
import pickle
from datetime import date, datetime, timedelta
from decimal import Decimal

import numpy as np
import pytest

import blockshop as bs
from blockshop import Changeover, Instance, Job, Machine, Option, Step, Store

EVERY_RULE = {
    "calendar": {
        "start": "2027-03-01 06:00",
        "unit": "min",
        "shifts": ["Mon-Fri 06:00-14:00"],
        "holidays": ["2027-03-02"],
    },
    "stores": [{"name": "shelf", "places": 1}],
    "machines": [
        {
            "name": "saw",
            "count": 2,
            "buffer": "unlimited",
            "down": [["2027-03-01 06:10", "2027-03-01 06:20"]],
        },
        {
            "name": "oven",
            "buffer": "shelf",
            "clearance": 1.5,
            "changeovers": [{"from": "oak", "to": "ash", "time": 9}],
        },
        {"name": "lamp", "count": 1},
    ],
    "jobs": [
        {
            "name": "door",
            "family": "oak",
            "copies": 2,
            "weight": 0.5,
            "due": 20,
            "steps": [
                {"machine": "saw", "duration": 12, "setup": 3, "max_wait": 30, "name": "cut"},
                {
                    "options": [
                        {"machine": "oven", "duration": 5},
                        {"machine": "lamp", "duration": 8, "setup": 1},
                    ],
                    "setup": 2,
                },
            ],
        },
        {
            "name": "stool",
            "family": "ash",
            "release": "2027-03-01 06:05",
            "deadline": "2027-03-03",
            "steps": [{"machine": "oven", "duration": 4}],
        },
    ],
}


def typed_shop():
    saw = Machine(
        "saw", count=2, buffer="unlimited", down=[(datetime(2027, 3, 1, 6, 10), timedelta(minutes=20))]
    )
    oven = Machine(
        "oven",
        buffer=Store("shelf", 1),
        clearance=timedelta(seconds=90),
        changeovers=[Changeover("oak", "ash", 9)],
    )
    steps = [
        Step(saw, 12, setup=3, max_wait=timedelta(hours=0.5), name="cut"),
        Step(options=[Option(oven, np.int64(5)), Option(Machine("lamp"), Decimal(8), setup=1)], setup=2),
    ]
    jobs = [
        Job("door", steps, family="oak", copies=2, weight=0.5, due=20),
        Job(
            "stool",
            [("oven", 4)],
            family="ash",
            release=np.datetime64("2027-03-01T06:05"),
            deadline=date(2027, 3, 3),
        ),
    ]
    calendar = {"time_unit": "min", "shifts": "Mon-Fri 06:00-14:00", "holidays": [date(2027, 3, 2)]}
    return Instance(jobs, start=datetime(2027, 3, 1, 6), **calendar)


@pytest.fixture
def shop_file(tmp_path):
    (tmp_path / "shop.json").write_text(json.dumps(EVERY_RULE))
    return tmp_path / "shop.json"


def test_classes_dicts_and_files_state_the_same_shop(shop_file):
    stated = bs.read(shop_file).to_dict()
    assert stated.pop("name") == "shop"
    assert typed_shop().to_dict() == Instance(EVERY_RULE).to_dict() == stated
    assert Instance.from_dict(stated).to_dict() == stated
    assert (stated["jobs"][2]["release"], stated["jobs"][2]["deadline"]) == (5, 960)


def test_a_shop_shows_its_steps_and_calendar():
    shop = typed_shop()
    assert (shop.start, shop.time_unit) == (datetime(2027, 3, 1, 6), "min")
    assert list(shop.jobs) == ["door#1", "door#2", "stool"]
    cut, dry = shop.jobs["door#1"]
    assert (cut, cut.name) == (Step("saw", 12, setup=3, max_wait=30), "cut")
    assert cut != Step("saw", 12)
    assert dry.options == (Option("oven", 5, setup=2), Option("lamp", 8, setup=1))
    assert Instance(shop.jobs).jobs == shop.jobs == copy.deepcopy(dict(shop.jobs))
    assert cut._replace(duration=1) == Step("saw", 1, setup=3, max_wait=30)


def test_pickling_keeps_every_rule():
    shop = typed_shop()
    assert pickle.loads(pickle.dumps(shop)).to_dict() == shop.to_dict()


def test_a_job_called_jobs_is_still_a_route():
    assert Instance({"jobs": [("saw", 1)]}).jobs == {"jobs": (("saw", 1),)}


def test_keywords_change_what_a_dict_says():
    with pytest.warns(UserWarning, match="no step uses the listed machine 'lamp'"):
        changed = Instance.from_dict(EVERY_RULE, ignore=["due", "options"], buffer=3, name="n").to_dict()
    assert "due" not in changed["jobs"][0]
    assert changed["jobs"][0]["steps"][1]["machine"] == "oven"
    assert (changed["machines"][2]["buffer"], changed["name"]) == (3, "n")


@pytest.mark.parametrize("missing", [None, float("nan"), np.datetime64("NaT"), np.timedelta64("NaT")])
def test_a_missing_date_is_no_rule(missing):
    assert "due" not in Instance([Job("a", [("saw", 1)], due=missing)]).to_dict()["jobs"][0]


def one_job(step=("saw", 1), **rules):
    return [Job("a", [step], **rules)]


@pytest.mark.parametrize(
    ("jobs", "keywords", "message"),
    [
        (one_job(weight=-1), {}, r"^jobs\[0\].weight: job a: the weight '-1' is negative"),
        (one_job(copies=10**6), {}, "job a: 'copies' must be a whole number from 1"),
        (one_job(copies=0.5), {}, "copies"),
        (one_job(due=float("inf")), {}, "job a: the due date 'inf'"),
        (one_job(due=10**5000), {}, "job a: the due date"),
        (one_job(due=True), {}, "job a: the due date 'true'"),
        (one_job(due=object()), {}, r"jobs\[0\].due: <object.* is no number"),
        (one_job(due=date(2027, 1, 1)), {}, 'needs the unit of its durations: give time_unit="s"'),
        (one_job(due=date(2027, 1, 1)), {"time_unit": "h"}, 'needs a start: give one such as start="2027'),
        (one_job(family="\udc80"), {}, r"jobs\[0\].family: .* lone surrogate U\+DC80"),
        (one_job(("saw", timedelta(hours=1))), {}, r"steps\[0\].duration: the timedelta .* time_unit="),
        (one_job(("saw", timedelta(minutes=20))), {"time_unit": "h"}, "give a finer time_unit"),
        (one_job(Step("saw")), {}, "job a step 0: .*duration"),
        (one_job(Step("saw", 1, max_wait=-1)), {}, "job a step 0: the max_wait '-1' is negative"),
        (one_job(Step(options=[Option("x", 1), Option("x", 2)])), {}, "machine 'x' is named twice"),
        (one_job(Step(options=[])), {}, "job a step 0: it has no machine"),
        ([Job("a", [])], {}, "job a has no steps"),
        (one_job() * 2, {}, "two jobs are called 'a'"),
        (one_job(), {"machines": [Machine("saw", count=0)]}, "machine saw: 'count' must be"),
        (one_job(), {"machines": [Machine("saw", buffer="rack")]}, "there is no store 'rack'"),
        (one_job(), {"machines": [Machine("saw", down=[(5, 2)])]}, "must end after it starts"),
        (one_job(), {"machines": [Machine("saw", down=(2, 5))]}, "'down' must be a list of pairs"),
        (one_job((Machine("saw"), 1)), {"machines": [Machine("saw", count=2)]}, "two different machines"),
        ({"b": one_job()[0]}, {}, "job a is listed under another name, 'b'"),
    ],
)
def test_a_bad_rule_is_named(jobs, keywords, message):
    with pytest.raises(bs.InputError, match=message):
        Instance(jobs, **keywords)


def test_messages_about_a_dict_give_the_path():
    shop = copy.deepcopy(EVERY_RULE)
    shop["jobs"][1]["relase"] = shop["jobs"][1].pop("release")
    with pytest.raises(bs.InputError, match=r"^jobs\[1\].relase: .*did you mean 'release'"):
        Instance(shop)
    shop["jobs"][1]["relase"] = shop
    with pytest.raises(bs.InputError, match="nested"):
        Instance(shop)


def test_a_listed_machine_that_no_step_uses_is_a_warning():
    with pytest.warns(bs.BlockshopWarning, match="'sow'") as caught:
        Instance(one_job(), machines=[Machine("sow", count=2)])
    assert caught[0].filename == __file__


@pytest.mark.parametrize("objective", ["makespan", "tardiness", "flow-time"])
def test_results_agree_with_the_programs(blockshop, shop_file, tmp_path, objective):
    shop, seen = typed_shop(), []
    result = bs.solve(shop, objective=objective, threads=1, on_progress=seen.append)
    theirs = blockshop.json("solve", shop_file, "--objective", objective)
    assert (result.status, result.objective) == ("optimal", objective)
    assert result.value == result.lower_bound == seen[-1].value == theirs["value"]
    assert bs.verify(shop, result, objective=objective) == result.value

    pickle.loads(pickle.dumps(result)).write_plan(tmp_path / "plan.json")
    blockshop("verify", shop_file, tmp_path / "plan.json")
    written = json.loads((tmp_path / "plan.json").read_text())
    assert (written["objective"], written["value"]) == (objective, result.value)
    for ours, saved in zip(result.operations, written["operations"], strict=True):
        assert (ours.machine, ours.unit) == (saved["machine"], saved.get("unit", 0))
        assert [ours.start_at, ours.leave_at] == [
            datetime.fromisoformat(saved[at]) for at in ["start_at", "leave_at"]
        ]
    result.write_plan(tmp_path / "plan.xlsx")
    for source in [tmp_path / "plan.xlsx", result.to_dataframe()]:
        assert bs.read_plan(source, shop).operations == result.operations


def test_the_value_counts_fractional_weights():
    shop = Instance([Job("a", [("saw", 3)], due=0, weight=0.25), Job("b", [("saw", 2)], due=0)])
    result = bs.solve(shop, objective="tardiness")
    assert (result.value, result.makespan) == (2 + 0.25 * 5, 5)
    assert bs.verify(shop, result) == 5


def test_tardiness_without_due_dates_is_a_warning():
    with pytest.warns(bs.BlockshopWarning, match="due date"):
        assert bs.solve(Instance(one_job()), objective="tardiness").value == 0


def test_a_shop_without_a_plan_names_the_jobs_that_clash(tmp_path):
    tight = [Job(name, [("saw", 3)], deadline=5) for name in ["<a>", "b"]]
    shop = Instance([Job("free", [("oven", 1)]), *tight])
    result = bs.solve(shop)
    assert (result.status, result.optimal, result.clashing_jobs) == ("infeasible", False, ("<a>", "b"))
    assert result.plan is result.value is result.makespan is result.lower_bound is None
    assert result.operations == ()
    assert result.to_dataframe().shape == (0, 6)
    assert "&lt;a&gt;, b" in result._repr_html_()
    for use in [result.write_plan, result.write_gantt, lambda _: bs.verify(shop, result)]:
        with pytest.raises(bs.InputError, match="there is no plan: the status is infeasible"):
            use(tmp_path / "file.json")


def test_a_plan_is_checked_by_its_times_and_machines_in_another_shop():
    def shop(*options, release=0):
        return Instance([Job("a", [Step(options=options)], release=release)])

    fast, slow = Option("fast", 2), Option("slow", 7)
    result = bs.solve(shop(fast, slow, release=0.5))
    assert bs.verify(shop(slow, fast), result) == 2.5
    with pytest.raises(bs.InvalidPlan, match="release"):
        bs.verify(shop(slow, fast, release=1), result)


CALENDAR = {"start": "2027-03-01 06:00", "time_unit": "h"}


@pytest.fixture
def earlier():
    """Job a runs from 0 to 4, and b from 4 to 6."""
    jobs = [Job("a", [("saw", 4)], due=4), Job("b", [("saw", 2)], due=6)]
    return bs.solve(Instance(jobs, **CALENDAR), objective="tardiness")


def with_rush_order():
    jobs = [Job("rush", [("saw", 1)], weight=9), Job("b", [("saw", 2)]), Job("a", [("saw", 4)])]
    return Instance(jobs, **CALENDAR)


def starts(result):
    return {operation.job: operation.start for operation in result.operations}


@pytest.mark.parametrize(
    "now", [1, 0.5, "1", timedelta(hours=1), datetime(2027, 3, 1, 7, 20), "2027-03-01 07:00"]
)
def test_replanning_keeps_what_has_started(earlier, now):
    result = bs.solve(with_rush_order(), objective="flow-time", start_from=earlier, now=now)
    assert starts(result) == {"a": 0, "rush": 4, "b": 5}
    assert bs.verify(with_rush_order(), result, objective="flow-time") == result.value == 4 + 9 * 5 + 7


def test_the_earlier_plan_may_be_a_file_or_a_frame(earlier, tmp_path):
    earlier.write_plan(tmp_path / "plan.csv")
    with open(tmp_path / "plan.csv") as file:
        for source in [tmp_path / "plan.csv", file, earlier.to_dataframe()]:
            assert starts(bs.solve(with_rush_order(), start_from=source, now=6.25)) == {
                "a": 0,
                "b": 4,
                "rush": 6.25,
            }
    assert bs.solve(earlier.plan.instance, start_from=tmp_path / "plan.csv").makespan == 6


def test_a_plan_may_have_finer_times_than_its_shop(earlier):
    shop, frame = Instance({"a": [("saw", 4)], "b": [("saw", 2)]}), earlier.to_dataframe()
    frame[["start", "end", "leave"]] += 0.25
    assert bs.verify(shop, bs.read_plan(frame, shop)) == 6.25


def test_a_changed_shop_needs_now(earlier):
    with pytest.raises(bs.InvalidPlan, match="now=0"):
        bs.solve(with_rush_order(), start_from=earlier)
    with pytest.warns(bs.BlockshopWarning, match="dropped 1 job .*'a'"):
        assert starts(bs.solve(Instance({"b": [("saw", 2)]}), start_from=earlier, now=0)) == {"b": 0}


@pytest.mark.filterwarnings("ignore::blockshop.BlockshopWarning")
@pytest.mark.parametrize("cases", ["tiny_time.jsonl", "tiny_capacity.jsonl"])
def test_shared_cases_reach_their_optima(shared, cases):
    for line in (shared / "cases" / cases).read_text().splitlines()[::8]:
        case = json.loads(line)
        options = {"objective": case["objective"], "swaps": case["swaps"], "threads": 1}
        if "now" in case:
            options |= {"now": case["now"], "start_from": io.StringIO(json.dumps(case["start_from"]))}
        assert bs.solve(Instance(case["shop"]), **options).value == case["optimum"], line
