"""Errors as data, and what a run that fails or finds no plan leaves to its caller."""

import inspect
import io
import pickle

import pandas as pd
import pytest

import blockshop as bs
from blockshop import Instance, Job, Machine, Step, _core

pytestmark = pytest.mark.filterwarnings("ignore::blockshop.BlockshopWarning")
HEADINGS = "job,step,machine,duration\n"
SHOP = Instance({"a": [("saw", 1), ("oven", 2)]})


def read(text, **keywords):
    return bs.read(io.StringIO(text), **keywords)


def workbook():
    frame = pd.DataFrame({"job": ["a"], "step": 1, "machine": "saw", "duration": -1})
    frame.to_excel(file := io.BytesIO(), sheet_name="Steps", index=False)
    return io.BytesIO(file.getvalue())


@pytest.mark.parametrize(
    ("call", "about"),
    [
        (
            lambda: read(HEADINGS + "a,0,saw,3\na,1,oven,-1\n"),
            {"file": "<file>", "line": 3, "job": "a", "step": 1, "field": "duration"},
        ),
        (
            lambda: bs.read(workbook()),
            {"file": "<file>", "sheet": "Steps", "line": 2, "job": "a", "step": 0, "field": "duration"},
        ),
        (
            lambda: read("job,step,machine,size\na,1,saw,x\n"),
            {"file": "<file>", "line": 1, "option": "duration_column"},
        ),
        (lambda: read(HEADINGS, time_unit="weeks"), {"option": "time_unit"}),
        (
            lambda: Instance([Job("a", [Step("saw", 1, max_wait=-1)])]),
            {"job": "a", "step": 0, "field": "max_wait"},
        ),
        (lambda: Instance([[(Machine("saw", count=0), 1)]]), {"machine": "saw", "field": "count"}),
        (lambda: Instance({"a": [("saw", -1)]}), {"job": "a", "step": 0, "field": "duration"}),
        (lambda: bs.solve(SHOP, time_limit=-1), {"option": "time_limit"}),
        (
            lambda: bs.read_plan(io.StringIO("job,step,start\na,0,0\na,0,1\n"), SHOP),
            {"file": "<file>", "line": 3, "job": "a", "step": 0},
        ),
    ],
)
def test_an_error_says_what_it_is_about(call, about):
    with pytest.raises(bs.InputError) as caught:
        call()
    error = pickle.loads(pickle.dumps(caught.value))
    assert {
        name: value for name, value in vars(error).items() if value is not None and name != "cause"
    } == about
    assert error.cause and str(error).endswith(error.cause)


def test_the_cause_is_the_message_without_where_it_arose():
    with pytest.raises(bs.InputError) as caught:
        Instance([Job("a", [("saw", 1)], weight=-1)])
    assert str(caught.value) == "jobs[0].weight: job a: the weight '-1' is negative"
    assert caught.value.cause == "the weight '-1' is negative"


@pytest.mark.parametrize("label", ["x --ignore due", "x `--ignore due` {}"])
def test_a_label_that_looks_like_advice_is_left_alone(label):
    with pytest.raises(bs.InputError) as caught:
        Instance([Job(label, [("saw", 1)], weight=1e10)])
    assert f"job {label}: " in str(caught.value)
    assert str(caught.value).endswith('; ignore="weight" leaves it out')


@pytest.mark.parametrize("name", _core.field_names())
def test_each_class_takes_exactly_the_fields_of_the_cores_table(name):
    taken = {
        parameter.removesuffix("_family") for parameter in inspect.signature(getattr(bs, name)).parameters
    }
    assert taken == set(_core.field_names()[name])


@pytest.mark.parametrize(
    "field", sorted(set(_core.field_names()["Step"]) - {"machine", "duration", "options"})
)
def test_each_field_of_a_step_reaches_the_core_and_comes_back(field):
    assert str(getattr(Instance({"a": [Step("saw", 1, **{field: 7})]}).jobs["a"][0], field)) == "7"


@pytest.mark.parametrize("failure", [MemoryError, bs.MachineError])
def test_a_run_that_fails_keeps_its_best_plan(failure):
    shop, seen = bs.read("ta41"), []

    def fail(progress):
        seen.append(progress.makespan)
        raise failure

    with pytest.raises(failure) as caught:
        bs.solve(shop, threads=1, on_progress=fail)
    assert [bs.verify(shop, caught.value.plan)] == seen


def test_a_shop_without_a_plan_gives_the_closest_one():
    def shop(deadline):
        return Instance([Job(name, [("saw", 1.5)], deadline=deadline) for name in "ab"])

    closest = pickle.loads(pickle.dumps(bs.solve(shop(2.5), threads=1))).closest
    assert (closest.overrun, bs.verify(shop(None), closest.plan)) == (0.5, 3)
    assert bs.solve(shop(3), threads=1).closest is None


def test_the_closest_plan_can_be_drawn(tmp_path):
    closest = bs.solve(Instance([Job(name, [("saw", 2)], deadline=3) for name in "ab"]), threads=1).closest
    closest.plan.write_gantt(tmp_path / "chart.html")
    assert "saw" in (tmp_path / "chart.html").read_text()
    assert [job["due"] for job in closest.plan.instance.to_dict()["jobs"]] == [3, 3]
