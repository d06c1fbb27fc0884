"""Values of NumPy and Arrow mean what Python's own do, and the noise of floats is rounded away."""

from datetime import datetime, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import blockshop as bs
from blockshop import Instance, Job, Machine, Option, Step

pytestmark = pytest.mark.filterwarnings("ignore::blockshop.BlockshopWarning")
NEARLY_3 = 2.9999999999999996
CALENDAR = {"start": "2027-03-01 00:00", "time_unit": "s"}


def arrow_lists(rows):
    return pd.Series(rows, dtype=pd.ArrowDtype(pa.array(rows).type))


LIST_FORMS = {
    "arrays": lambda rows: [np.array(row) for row in rows],
    "lists of scalars": lambda rows: [list(np.array(row)) for row in rows],
    "tuples of scalars": lambda rows: [tuple(np.array(row)) for row in rows],
    "pandas arrays": lambda rows: [pd.array(row) for row in rows],
    "Arrow": arrow_lists,
}


@pytest.mark.parametrize("form", LIST_FORMS)
@pytest.mark.parametrize(
    "names",
    [["saw", "oven"], ["big saw", "old oven"], [4, 5], list(range(1, 1200))],
    ids=lambda names: str(names[0]),
)
def test_a_list_of_machines_is_a_choice_in_any_form(form, names):
    durations = [0.5 + position for position in range(len(names))]
    frame = pd.DataFrame({"job": "a", "step": [1, 2]})
    frame["machine"] = LIST_FORMS[form]([names, names[:1]])
    frame["duration"] = LIST_FORMS[form]([durations, [2.0]])
    shop = Instance.from_dataframe(frame)
    assert set(shop.machines) == set(map(str, names))
    choice = Step(options=[Option(str(name), time) for name, time in zip(names, durations, strict=True)])
    assert shop.jobs == {"a": (choice, (str(names[0]), 2))}


def test_a_route_in_one_cell_may_hold_numpy_scalars():
    route = list(zip(np.array(["saw", "oven"]), np.array([0.1, 2], dtype="float32"), strict=True))
    shop = Instance.from_dataframe(pd.DataFrame({"job": ["a"], "route": [route]}))
    assert shop.jobs == {"a": (("saw", 0.1), ("oven", 2))}


def test_an_array_names_no_machine():
    with pytest.raises(bs.InputError, match="a Machine has one name"):
        Instance([[(Machine(np.array(["saw", "oven"])), 1)]])


@pytest.mark.parametrize(
    "index", [object, "string", "category", pd.ArrowDtype(pa.string()), pd.ArrowDtype(pa.large_string())]
)
@pytest.mark.parametrize("times", [int, pd.ArrowDtype(pa.int64()), pd.ArrowDtype(pa.decimal128(5, 1))])
def test_an_index_of_labels_names_the_jobs_whatever_backs_it(index, times):
    line = pd.DataFrame({"M1": [Decimal(3), Decimal(4)], "M2": [Decimal(5), Decimal(6)]}).astype(times)
    line.index = pd.Index(["door", "stool"], dtype=index)
    assert Instance.from_dataframe(line).jobs == {
        "door": (("M1", 3), ("M2", 5)),
        "stool": (("M1", 4), ("M2", 6)),
    }


def test_an_index_may_have_gaps():
    frame = pd.DataFrame({"job": "a", "step": [1, 2, 3, 4], "machine": list("wxyz"), "duration": 1})
    frame.index = pd.Index([None, 1, 2, 3], dtype=pd.ArrowDtype(pa.int64()))
    assert len(Instance.from_dataframe(frame).jobs["a"]) == 4


@pytest.mark.parametrize(
    "three",
    [
        NEARLY_3,
        np.float64(NEARLY_3),
        np.longdouble(NEARLY_3),
        Decimal(NEARLY_3),
        pd.Timedelta(2_999_999_999, "ns"),
        np.timedelta64(2_999_999_999, "ns"),
        pd.Timedelta(3_000_000_001, "ns"),
        pd.Timestamp("2027-03-01 00:00:02.999999999"),
        np.datetime64("2027-03-01T00:00:02.999999999"),
        datetime(2027, 3, 1, 0, 0, 2, 999_997),
        pd.Timestamp("2027-03-01 00:00:02.999997", tz="Europe/Berlin"),
    ],
    ids=repr,
)
def test_noise_is_rounded_away(three):
    frame = pd.DataFrame({"job": "a", "step": 1, "machine": "saw", "duration": 1, "release": [three]})
    for shop in [
        Instance([Job("a", [("saw", 1)], release=three)], **CALENDAR),
        Instance.from_dataframe(frame, **CALENDAR),
    ]:
        assert shop.to_dict()["jobs"][0]["release"] == 3
    shop = Instance([Job("a", [("saw", 1)], release=1)], **CALENDAR)
    later = Instance([Job("b", [("saw", 1)])], **CALENDAR)
    assert bs.solve(later, threads=1, start_from=bs.solve(shop, threads=1), now=three).makespan == 4


@pytest.mark.parametrize("three", [NEARLY_3, np.longdouble(NEARLY_3), Decimal(NEARLY_3)], ids=repr)
def test_noise_is_rounded_away_in_plain_routes(three):
    assert Instance([[("saw", three)]]).jobs["0"] == (("saw", 3),)


def test_a_true_fraction_is_no_noise():
    job = Job("a", [("saw", timedelta(seconds=2.999999))], due=datetime(2027, 3, 1, 0, 0, 2, 900_000))
    (stated,) = Instance([job], **CALENDAR).to_dict()["jobs"]
    assert (stated["steps"][0]["duration"], stated["due"]) == (2.999999, 2)
