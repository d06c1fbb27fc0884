"""Several DataFrames, and timestamps. The last test runs the package's tests again with pandas 2."""

import os
import pickle
import subprocess
import sys
from datetime import datetime, timedelta, timezone
from pathlib import Path
from zoneinfo import ZoneInfo

import pandas as pd
import pytest

import blockshop as bs
from blockshop import Changeover, Instance, Job, Machine, Option, Step

pytestmark = pytest.mark.filterwarnings("ignore::blockshop.BlockshopWarning")
BERLIN = ZoneInfo("Europe/Berlin")


def stamps(*texts, zone=None):
    return pd.Series(pd.to_datetime(list(texts))).dt.tz_localize(zone)


def tables(zone=None):
    steps = {
        "product": ["door", "door", "stool"],
        "step": [1, 2, 1],
        "machine": ["saw", "oven|lamp", "oven"],
        "duration": pd.to_timedelta(["90min", "30min", "1h"]),
        "setup": pd.to_timedelta(["5min", None, None]),
    }
    orders = {
        "order": ["A", "B"],
        "product": ["door", "stool"],
        "family": ["oak", "ash"],
        "release": stamps("2027-03-01 06:00", "2027-03-01 07:30", zone=zone),
        "due": stamps("2027-03-02 08:00", None, zone=zone),
        "weight": [2, None],
    }
    machines = {
        "machine": ["saw", "oven", "lamp"],
        "count": [2, 1, 1],
        "buffer": pd.array([None, 1, None], "Int64"),
    }
    changeovers = {"machine": ["oven"], "from": ["oak"], "to": ["ash"], "time": [timedelta(minutes=9)]}
    down = {
        "machine": ["oven"],
        "from": stamps("2027-03-01 10:00", zone=zone),
        "to": stamps("2027-03-01 11:00", zone=zone),
    }
    shifts = {"days": ["Mon-Fri"], "from": ["06:00"], "to": ["14:00"]}
    names = ["steps", "orders", "machines", "changeovers", "down times", "shifts"]
    return dict(
        zip(names, map(pd.DataFrame, [steps, orders, machines, changeovers, down, shifts]), strict=True)
    )


def rules(shop):
    stated = shop.to_dict()
    for job in stated["jobs"]:
        for step in job["steps"]:
            step.pop("name", None)
    stated["machines"].sort(key=lambda machine: machine["name"])
    return stated


def test_frames_state_the_same_shop_as_classes():
    oven = Machine("oven", buffer=1, changeovers=[Changeover("oak", "ash", 9)], down=[(240, 300)])
    door = [Step(Machine("saw", count=2), 90, setup=5), Step(options=[Option(oven, 30), Option("lamp", 30)])]
    jobs = [
        Job("A", door, family="oak", due=600, weight=2),
        Job("B", [("oven", 60)], family="ash", release=90),
    ]
    typed = Instance(jobs, start="2027-03-01 06:00", time_unit="min", shifts=["Mon-Fri 06:00-14:00"])
    frames = tables()
    assert rules(Instance.from_dataframes(frames, time_unit="min")) == rules(typed)
    assert rules(Instance.from_dataframes(*reversed(frames.values()), time_unit="min")) == rules(typed)
    assert frames["orders"].equals(tables()["orders"])


def test_changeovers_may_be_a_square():
    frames = tables() | {
        "changeovers": pd.DataFrame([[0, 9], [4, 0]], index=["oak", "ash"], columns=["oak", "ash"])
    }
    oven = rules(Instance.from_dataframes(frames, time_unit="min"))["machines"][1]
    assert {(one["from"], one["to"]): one["time"] for one in oven["changeovers"] if one["time"]} == {
        ("oak", "ash"): 9,
        ("ash", "oak"): 4,
    }


def test_a_cell_may_hold_a_list_of_machines():
    frame = pd.DataFrame({"job": "a", "step": [1, 2], "machine": [["saw", "oven"], ["saw"]], "duration": 2})
    assert Instance.from_dataframe(frame).jobs["a"] == (
        Step(options=[Option("saw", 2), Option("oven", 2)]),
        ("saw", 2),
    )


def test_a_message_names_the_frame():
    frames = tables()
    frames["orders"].loc[1, "product"] = "table"
    with pytest.raises(bs.InputError, match=r"orders.*3.*'table'"):
        Instance.from_dataframes(frames)
    with pytest.raises(TypeError, match="orders: a pandas DataFrame is needed, not list"):
        Instance.from_dataframes(frames | {"orders": []})
    with pytest.raises(bs.InputError, match=r"orders: .*lone surrogate"):
        Instance.from_dataframes(frames | {"orders": pd.DataFrame({"order": ["\ud800"]}, dtype=object)})


@pytest.mark.parametrize("zone", [None, "UTC", "Europe/Berlin", timezone(timedelta(hours=-3))])
def test_results_have_timestamps_in_the_shops_zone(zone):
    shop = pickle.loads(pickle.dumps(Instance.from_dataframes(tables(zone), time_unit="min")))
    result = bs.solve(shop, objective="flow-time")
    frame = result.to_dataframe()
    assert list(frame.columns)[6:] == ["unit", "start_at", "end_at", "leave_at"]
    first = pd.Timestamp("2027-03-01 06:05", tz=zone)
    assert frame.start_at[0] == result.operations[0].start_at == first == shop.start + timedelta(minutes=5)
    assert (frame.end_at - frame.start_at).tolist() == pd.to_timedelta(["90min", "30min", "1h"]).tolist()
    assert str(frame.start_at[0]) == str(first)
    assert bs.read_plan(frame, shop).operations == result.operations
    assert Instance(shop.to_dict()).start == shop.start


def one_order(**columns):
    return pd.DataFrame({"job": "a", "step": [1], "machine": "saw", "duration": 2, **columns})


def test_timestamps_of_several_zones_meet_in_one():
    frame = one_order(
        release=stamps("2027-03-01 06:00", zone=BERLIN), due=stamps("2027-03-01 09:00", zone="UTC")
    )
    with pytest.warns(bs.BlockshopWarning, match="several zones, and are shown in Europe/Berlin"):
        assert Instance.from_dataframe(frame, time_unit="h").to_dict()["jobs"][0]["due"] == 4
    shop = Instance.from_dataframe(frame, time_unit="h", time_zone="Asia/Tokyo")
    assert (str(shop.start), shop.to_dict()["jobs"][0]["due"]) == ("2027-03-01 14:00:00+09:00", 4)


def test_now_may_be_in_another_zone():
    first = bs.solve(
        Instance({"a": [("saw", 1)]}, start=datetime(2027, 3, 1, 6, tzinfo=BERLIN), time_unit="h")
    )
    shop = Instance({"a": [("saw", 1)], "b": [("saw", 1)]}, start=first.plan.instance.start, time_unit="h")
    result = bs.solve(shop, start_from=first, now=pd.Timestamp("2027-03-01 08:00", tz="UTC"))
    assert result.operations[1].start == 3


@pytest.mark.parametrize(
    ("day", "ends"),
    [
        ("2027-03-28", ["01:30+01", "03:00+02", "03:30+02"]),
        ("2027-10-31", ["01:30+02", "02:30+02", "03:30+01"]),
    ],
)
def test_a_change_of_clocks_keeps_dates_in_order(day, ends):
    start = pd.Timestamp(f"{day} 00:30", tz="Europe/Berlin")
    shop = Instance([[("a", 1), ("b", 1), ("c", 1)]], start=start, time_unit="h")
    frame = bs.solve(shop).to_dataframe()
    assert frame.end_at.tolist() == [pd.Timestamp(f"{day} {end}:00") for end in ends]
    assert bs.verify(shop, bs.read_plan(frame, shop)) == 3


def test_a_column_of_midnights_holds_days():
    def due(column):
        shop = Instance.from_dataframe(one_order(due=column), start="2027-03-01", time_unit="h")
        return shop.to_dict()["jobs"][0].get("due")

    with pytest.warns(bs.BlockshopWarning, match="'due' holds only midnights"):
        assert due(stamps("2027-03-02")) == 48
    assert due(stamps("2027-03-02").dt.date) == due(stamps("2027-03-02").astype("category")) == 48
    assert due("2027-03-02 00:00") == 24
    assert due(stamps(None)) is None


def test_pandas_values_may_stand_in_classes():
    job = Job(
        "a",
        [("saw", pd.Timedelta("90s"))],
        release=pd.Timestamp("2027-03-01 06:00:00.5"),
        due=pd.NaT,
        family=pd.NA,
    )
    shop = Instance([job], time_unit="min", holidays=pd.date_range("2027-03-02", periods=2, tz="Asia/Tokyo"))
    assert shop.to_dict()["jobs"] == [{"name": "a", "steps": [{"machine": "saw", "duration": 1.5}]}]
    assert shop.to_dict()["calendar"]["holidays"] == ["2027-03-02", "2027-03-03"]
    with pytest.raises(bs.InputError, match="start needs a date, not NaT"):
        Instance([job], start=pd.NaT)


def test_dates_may_lie_past_the_nanoseconds_of_pandas():
    shop = Instance([[("cask", 36525)]], start="2200-01-01", time_unit="d")
    assert bs.solve(shop).to_dataframe().end_at[0].year == 2300


def test_all_this_holds_with_pandas_2():
    older = Path(sys.prefix) / "pandas2"
    if not older.is_dir():
        pytest.skip("pandas 2 is absent: run scripts/setup test")
    here = Path(__file__).parent
    script = (
        "import sys, pandas, pytest; assert pandas.__version__[0] == '2'; sys.exit(pytest.main(sys.argv[1:]))"
    )
    tests = [
        here / "test_frames.py",
        here / "test_instance.py",
        here / "test_array_values.py",
        "-q",
        "-k",
        "not with_pandas_2",
    ]
    environment = {**os.environ, "PYTHONPATH": str(older)}
    run = subprocess.run(
        [sys.executable, "-c", script, *tests], env=environment, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stdout + run.stderr


def test_the_index_of_a_series_labels_its_routes():
    assert list(bs.Instance(pd.Series({"a": [("x", 1)], "b": [("x", 2)]})).jobs) == ["a", "b"]
