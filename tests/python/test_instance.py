import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import blockshop as bs

ROUTES = {"door": [("saw", 5), ("oven", 3)], "wheel": [("oven", 8), ("saw", 2), ("oven", 1)]}
ROWS = [(job, step, *pair) for job, route in ROUTES.items() for step, pair in enumerate(route)]


def routes(shop):
    return {job: list(route) for job, route in shop.jobs.items()}


def test_lists_are_labelled_by_position():
    shop = bs.Instance([[(10, 5), (2, 3)], [(2, 8)]], name="tiny")
    assert routes(shop) == {"0": [("10", 5), ("2", 3)], "1": [("2", 8)]}
    assert shop.machines == ("2", "10")
    assert repr(shop) == "<Instance 'tiny': 2 x 2, 3 operations>"


def test_a_dict_keeps_its_labels_and_order():
    shop = bs.Instance(ROUTES)
    assert routes(shop) == routes(bs.Instance(shop.jobs)) == ROUTES
    assert shop.machines == ("saw", "oven")
    with pytest.raises(TypeError):
        shop.jobs["door"] = []


@pytest.mark.parametrize("dtype", [np.int32, np.int64, np.float64, np.float32])
def test_numpy_arrays_are_routes(dtype):
    shop = bs.Instance(np.array([[(0, 5), (1, 3)], [(1, 8), (0, 2)]], dtype=dtype))
    assert routes(shop) == {"0": [("0", 5), ("1", 3)], "1": [("1", 8), ("0", 2)]}


@pytest.mark.parametrize(
    ("durations", "total"),
    [
        ([0.1, 0.2], 0.3),
        ([0.1 + 0.2, 1], 1.3),
        ([Decimal("1.25"), "0.005", np.float32(0.1)], 1.355),
        ([1e-9, 0], 1e-9),
        ([2.0, 3.0], 5),
        ([10**18 + 1, 2], 10**18 + 3),
    ],
)
def test_durations_are_exact(durations, total):
    makespan = bs.solve(bs.Instance([[(0, duration)] for duration in durations])).makespan
    assert (makespan, type(makespan)) == (total, type(total))


@pytest.mark.parametrize(
    ("jobs", "message"),
    [
        ([], "no jobs"),
        ([[]], "job 0 has no steps"),
        ([5], "job 0: a route is a list"),
        ([[0, 5]], "job 0 step 0: a step is a"),
        ([["05"]], "job 0 step 0: a step is a"),
        ([[(0, 1), (0, 1, 2)]], "job 0 step 1: a step is a"),
        ({"a": [(None, 1)]}, "job a step 0: it has no machine"),
        ([[(float("nan"), 1)]], "it has no machine"),
        ([[(pd.NA, 1)]], "it has no machine"),
        ([[(0, -1)]], "job 0 step 0: .* negative"),
        ([[(0, float("nan"))]], "not a number"),
        ([[(0, float("inf"))]], "not a number"),
        ([[(0, None)]], "not a number"),
        ([[(0, 1 / 3)]], "more than 9 decimals"),
        ([[(0, "1e-999999999")]], "more than 9 decimals"),
        ([[(0, 10**30)]], "too large"),
        ([[(0, 10**18), (1, 0.001)]], "job 0 step 0: .*limit"),
        ({1: [(0, 1)], "1": [(0, 1)]}, "two jobs are called '1'"),
    ],
)
def test_bad_routes_name_their_place(jobs, message):
    with pytest.raises(bs.InputError, match=message):
        bs.Instance(jobs)


def test_a_dataframe_may_be_shuffled_or_indexed():
    frame = pd.DataFrame(ROWS, columns=["Job", "Step", "Machine", "Duration"])
    for variant in [frame, frame[::-1], frame.set_index(["Job", "Step"])]:
        assert routes(bs.Instance.from_dataframe(variant)) == ROUTES
    with pytest.warns(bs.BlockshopWarning, match="order of its rows; step_column="):
        assert routes(bs.Instance.from_dataframe(frame.drop(columns="Step"))) == ROUTES


def test_messages_name_keywords_in_place_of_flags():
    frame = pd.DataFrame({"job": "a", "step": ["1", "2", "last"], "machine": "m", "duration": 1})
    with pytest.raises(bs.InputError, match='step_column="none"') as caught:
        bs.Instance.from_dataframe(frame)
    assert "--" not in str(caught.value)
    with pytest.warns(bs.BlockshopWarning, match="ignored"):
        assert len(bs.Instance.from_dataframe(frame, step_column="none").jobs["a"]) == 3


def test_a_dataframes_columns_can_be_named():
    frame = pd.DataFrame(ROWS, columns=["a", "b", "c", "d"])
    with pytest.raises(bs.InputError, match="DataFrame"):
        bs.Instance.from_dataframe(frame)
    columns = {"job_column": "a", "step_column": "b", "machine_column": 3, "duration_column": "d"}
    shop = bs.Instance.from_dataframe(frame, name="mine", **columns)
    assert (routes(shop), shop.name) == (ROUTES, "mine")


def test_a_dataframes_floats_are_read_as_they_show():
    frame = pd.DataFrame({"job": [1, 1, 1], "machine": [1.0, 2.0, 1.0], "duration": [0.1 + 0.2, 1.125, 1e-5]})
    frame["step"] = frame.index
    assert routes(bs.Instance.from_dataframe(frame)) == {"1": [("1", 0.3), ("2", 1.125), ("1", 1e-5)]}
    frame.loc[1, "duration"] = np.nan
    with pytest.raises(bs.InputError, match=r"DataFrame.*3"):
        bs.Instance.from_dataframe(frame)


def test_what_is_ignored_is_a_warning():
    frame = pd.DataFrame({"job": ["a"], "step": [0], "machine": ["m"], "duration": [1], "colour": ["red"]})
    with pytest.warns(bs.BlockshopWarning, match="colour") as caught:
        bs.Instance.from_dataframe(frame)
    assert caught[0].filename == __file__


def test_read_agrees_with_the_program(blockshop, root):
    for source in ["ta01", root / "examples" / "workshop.csv"]:
        shop, info = bs.read(source), blockshop.json("info", source)
        assert (len(shop.jobs), len(shop.machines)) == (info["jobs"], info["machines"])
        assert shop.name == info["name"] in ("ta01", "workshop")
        assert sum(step.duration for route in shop.jobs.values() for step in route) == info["total_time"]


def test_read_picks_an_instance(shared):
    file = shared / "formats" / "orlib_jobshop1.txt"
    assert routes(bs.read(file, instance="ft06")) == routes(bs.read(file, instance=6))


@pytest.mark.parametrize("name", ["absent.txt", "absent\udcff.txt", "absent\0.txt"])
def test_a_missing_file_is_an_input_error(name):
    with pytest.raises(bs.InputError, match="absent"):
        bs.read(name)


def test_an_instance_survives_pickling():
    shop = bs.Instance({"a": [("x", 1.5)]}, name="n")
    assert shop.jobs
    copy = pickle.loads(pickle.dumps(shop))
    assert (copy.jobs, copy.name) == (shop.jobs, "n")


@pytest.mark.filterwarnings("ignore:.*order of its rows")
def test_numbered_columns_are_not_a_row():
    frame = pd.DataFrame([["a", "saw", 5], ["a", "oven", 2]])
    shop = bs.Instance.from_dataframe(frame, job_column=1, machine_column=2, duration_column=3)
    assert shop.jobs == {"a": (("saw", 5), ("oven", 2))}
    with pytest.raises(bs.InputError, match="machine_column=") as error:
        bs.Instance.from_dataframe(frame)
    assert "format" not in str(error.value)


def test_timedeltas_are_seconds():
    frame = pd.DataFrame({"job": "a", "step": [1, 2], "machine": ["saw", "oven"]})
    frame["duration"] = pd.to_timedelta(["25h", "1.5s"])
    with pytest.warns(bs.BlockshopWarning, match="seconds"):
        assert bs.Instance.from_dataframe(frame).jobs == {"a": (("saw", 90000), ("oven", 1.5))}


@pytest.mark.parametrize("machine", [[0, 1], (0, 1), {0, 1}, np.array([0, 1])])
def test_a_choice_of_machines_is_refused(machine):
    with pytest.raises(bs.InputError, match="a step has one machine"):
        bs.Instance([[(machine, 1)]])
