"""Open files, and what is said of bad arguments."""

import gzip
import io
import re
import traceback
from datetime import date, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import blockshop as bs

TABLE = "job,step,machine,duration\nŁoże,1,saw,3\n"
SHOP = bs.Instance([[("saw", 1)]])
FRAME = pd.DataFrame({"job": ["a"], "step": 1, "machine": "saw", "duration": 1})


@pytest.fixture(scope="module")
def result():
    return bs.solve(SHOP, threads=1)


def test_read_takes_open_files(tmp_path):
    (tmp_path / "polish.csv").write_text(TABLE, encoding="windows-1250")
    with (
        open(tmp_path / "polish.csv", encoding="windows-1250") as text,
        open(tmp_path / "polish.csv", "rb") as raw,
    ):
        shops = [bs.read(text), bs.read(raw, encoding="windows-1250")]
        assert not text.closed
    shops += [bs.read(io.StringIO(TABLE)), bs.read(io.BytesIO(gzip.compress(TABLE.encode())))]
    assert all(shop.jobs == {"Łoże": (("saw", 3),)} for shop in shops)
    assert [shop.name for shop in shops] == ["polish", "polish", "", ""]


def test_read_takes_an_open_workbook():
    FRAME.to_excel(workbook := io.BytesIO(), index=False)
    workbook.seek(0)
    assert bs.read(workbook).jobs == {"a": (("saw", 1),)}


def test_a_bad_open_file_is_named(tmp_path):
    path = tmp_path / "shop.csv"
    path.write_text(TABLE + "b,1,saw,-1\n", encoding="utf-8")
    with open(path, "rb") as file, pytest.raises(bs.InputError, match=r"shop.csv:3: .*negative"):
        bs.read(file)
    with pytest.raises(bs.InputError, match=r"shop.csv: it is closed"):
        bs.read(file)
    with open(path, encoding="ascii") as file, pytest.raises(bs.InputError, match='mode "rb"'):
        bs.read(file)
    with open(path, "a") as file, pytest.raises(bs.InputError, match="not open for reading"):
        bs.read(file)


def test_an_endless_stream_is_refused():
    class Endless:
        def read(self, size):
            return b"1" * size

    with pytest.raises(bs.InputError, match="bytes in a file"):
        bs.read(Endless())


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"time_limit": float("nan")}, "time_limit must be a number of seconds, not NaN"),
        ({"time_limit": -1}, "time_limit must be zero or more, not -1"),
        ({"time_limit": "soon"}, "time_limit must be a number of seconds, not 'soon'"),
        ({"checkpoint_every": 0}, "checkpoint_every must be above zero"),
        ({"threads": 1.5}, "threads must be a whole number, not 1.5"),
        ({"swaps": "no"}, "swaps must be True or False, not 'no'"),
        ({"objective": "lateness"}, "objective must be one of 'makespan', 'tardiness', 'flow-time'"),
        ({"on_progress": True}, "on_progress must be a function"),
        ({"now": 3}, "now needs start_from"),
        ({"start_from": 3}, "start_from must be a Plan, a Result, a file or a DataFrame, not 3"),
    ],
)
def test_a_bad_option_is_named(keywords, message):
    with pytest.raises((bs.InputError, TypeError), match=re.escape(message)):
        bs.solve(SHOP, **keywords)


@pytest.mark.parametrize(
    ("now", "message"),
    [
        (-1, "now: -1 is negative"),
        (float("nan"), "now: nan is not a number"),
        (pd.NaT, "now must be a number or a date, not NaT"),
        ("noon", "now must be a number, or a date such as"),
        (date(2027, 1, 4), "the shop has no calendar"),
        (timedelta(hours=1), "time_unit="),
    ],
)
def test_a_bad_now_is_named(result, now, message):
    with pytest.raises(bs.InputError, match=message):
        bs.solve(SHOP, start_from=result, now=now)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"time_unit": "weeks"}, "time_unit must be s, min, h or d, not 'weeks'"),
        ({"start": "Monday"}, "start needs a date such as"),
        ({"start": "2027-01-04"}, 'give time_unit="s", "min", "h" or "d"'),
        ({"shifts": ["always"]}, "shifts needs days and hours"),
        ({"buffer": -1}, "buffer needs a number of places"),
        ({"ignore": "colour"}, "ignore knows no field 'colour'"),
        ({"time_zone": "Mars/Olympus"}, "knows no zone 'Mars/Olympus'"),
        ({"shift": "Mon 06:00-14:00"}, "unexpected keyword argument 'shift'; did you mean 'shifts'?"),
    ],
)
def test_a_bad_keyword_is_named_by_every_maker_of_shops(keywords, message):
    for make, source in [
        (bs.read, "ta01"),
        (bs.Instance, [[("saw", 1)]]),
        (bs.Instance.from_dataframe, FRAME),
    ]:
        with pytest.raises((bs.InputError, TypeError), match=re.escape(message)):
            make(source, **keywords)


ODD_VALUES = [
    *["\ud800", "a\0b", b"\xff", "", True, object(), None, 1j, {1: 2}, {1}, [[]], ["\ud800"], print],
    *[-(10**5000), 10**30, float("inf"), Decimal("sNaN"), np.array(1), np.ones((2, 2)), pd.NA, pd.NaT],
    *[timedelta.max, date.max, np.datetime64("99999-01-01"), pd.Series([1, 2]), pd.DataFrame()],
]


def calls_with_one_argument(result):
    step, job, machine = bs.Step, bs.Job, bs.Machine
    yield from [bs.Instance, bs.Instance.from_dict, bs.Instance.from_dataframe, bs.Instance.from_dataframes]
    yield from [bs.read, bs.solve, result.write_plan, result.write_gantt]
    yield lambda x: bs.Instance([[x]])
    yield lambda x: bs.Instance([[(x, 1)]])
    yield lambda x: bs.Instance([[(1, x)]])
    yield lambda x: bs.Instance([job(x, [(1, 1)])])
    yield lambda x: bs.Instance([job("a", x)])
    yield lambda x: bs.Instance([job("a", [(machine(x), 1)])])
    yield lambda x: bs.Instance([[step(options=[bs.Option(x, 1)])]])
    yield lambda x: bs.Instance([[step(options=x)]])
    yield lambda x: bs.Instance([[(machine("m", buffer=bs.Store(x, x)), 1)]])
    yield lambda x: bs.generate(x, 1)
    yield lambda x: bs.read_plan(x, SHOP)
    yield lambda x: bs.verify(SHOP, x)
    yield lambda x: bs.solve(SHOP, threads=1, start_from=result, now=x)
    for key in ["setup", "max_wait", "name"]:
        yield lambda x, key=key: bs.Instance([[step(1, 1, **{key: x})]], time_unit="s")
    for key in ["release", "due", "weight", "family", "copies"]:
        yield lambda x, key=key: bs.Instance([job("a", [(1, 1)], **{key: x})], time_unit="s")
    for key in ["count", "buffer", "clearance", "changeovers", "down"]:
        yield lambda x, key=key: bs.Instance([[(machine("m", **{key: x}), 1)]])
    for key in ["name", "machines", "stores", "start", "shifts", "holidays", "time_zone", "buffer", "ignore"]:
        yield lambda x, key=key: bs.Instance([[(1, 1)]], **{key: x})
    for key in ["instance", "format", "encoding", "job_column", "ignore_dates", "quantity"]:
        yield lambda x, key=key: bs.read(io.StringIO(TABLE), **{key: x})
    for key in ["objective", "time_limit", "swaps", "seed", "start_from", "checkpoint", "checkpoint_every"]:
        yield lambda x, key=key: bs.solve(SHOP, threads=1, **{key: x})


@pytest.mark.filterwarnings("ignore::blockshop.BlockshopWarning")
def test_no_odd_argument_shows_the_packages_insides(result, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    leaks = []
    for index, call in enumerate(calls_with_one_argument(result)):
        for position, value in enumerate(ODD_VALUES):
            try:
                call(value)
            except Exception as error:
                raised_here = traceback.extract_tb(error.__traceback__)[-1].line.startswith("raise ")
                if not isinstance(error, bs.InputError) and not (
                    isinstance(error, TypeError) and raised_here
                ):
                    leaks.append((index, position, repr(error)[:100]))
    assert not leaks, "\n".join(map(str, leaks))
