"""Workbooks as openpyxl writes them."""

import csv
import datetime
import json

import openpyxl
import pytest

STEPS = [["Job", "Step", "Machine", "Minutes"], ["A", 1, "X", 5], ["A", 2, "Y", 3], ["B", 1, "Y", 8]]
SHOP = "A X:5 Y:3 / B Y:8"
MACHINES = [["", "O1", "O2"], ["A", "X", "Y"], ["B", "Y"]]
TIMES = [["", "O1", "O2"], ["A", 5, 3], ["B", 8]]


@pytest.fixture
def workbook(tmp_path):
    def write(sheets, hidden=(), name="shop.xlsx"):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            sheet.sheet_state = "hidden" if title in hidden else "visible"
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / name)
        return tmp_path / name

    return write


@pytest.fixture
def read(blockshop):
    """The shop, spelled as SHOP is."""

    def spell(path, *flags):
        jobs = {}
        for row in blockshop.json("solve", path, "--threads", 1, *flags)["operations"]:
            jobs.setdefault(row["job"], []).append(f"{row['machine']}:{row['end'] - row['start']:g}")
        return " / ".join(" ".join([job, *steps]) for job, steps in jobs.items())

    return spell


def pair(machines, times):
    return {"Machines Sequence": machines, "Processing Time": times}


def last_duration(value):
    return {"Steps": [*STEPS[:3], ["B", 1, "Y", value]]}


@pytest.mark.parametrize(
    ("sheets", "shop"),
    [
        ({"Steps": STEPS}, SHOP),
        (
            {"Steps": [["Week 12"], [], *([None, *row] for row in STEPS), [None, "Total", None, None, 16]]},
            SHOP,
        ),
        (last_duration("8\u00a0"), SHOP),
        (last_duration(0.1 + 0.2), "A X:5 Y:3 / B Y:0.3"),
        (last_duration(1.125), "A X:5 Y:3 / B Y:1.125"),
        ({"Steps": [STEPS[0], ["A", 1, "X", datetime.time(1, 30)]]}, "A X:5400"),
        ({"Pasted": [[2, 2], [0, 5, 1, 3], [1, 8]]}, "0 0:5 1:3 / 1 1:8"),
        (pair(MACHINES, TIMES), SHOP),
        ({"Maschinen": MACHINES, "Zeiten": TIMES}, SHOP),
        ({"Steps": [STEPS[0], [datetime.date(2026, 3, 1), 1, "X", 5]]}, "2026-03-01 X:5"),
        (pair(MACHINES, [TIMES[0], TIMES[2], TIMES[1]]), SHOP),
        (pair([["Routes"], [], *MACHINES], [["Minutes per step"], *TIMES]), SHOP),
        (pair(MACHINES, [["Job", "Y", "X"], ["A", 3, 5], ["B", 8]]), SHOP),
        (pair([["O2", "O1", "Job"], ["Y", "X", "A"], [None, "Y", "B"]], TIMES), SHOP),
        (pair([["O2", "O1", "Job"], [2, 1, "A"]], [["O2", "O1", "Time"], [3, 5, "A"]]), "A 1:5 2:3"),
        ({**pair(MACHINES, TIMES), "AGV Time": [["Time", "M0", "M1"], ["M0", 0, 9], ["M1", 9, 0]]}, SHOP),
        (pair(MACHINES, [["", "O1 (h)", "O2 (min)"], *TIMES[1:]]), "A X:300 Y:3 / B Y:480"),
        (pair([[0, 1], [1, 0]], [[5, 3], [8, 2]]), "0 0:5 1:3 / 1 1:8 0:2"),
        (
            pair([[None, 0, 1], [0, 2, 1], [1, 1, 2]], [[None, 0, 1], [0, 5, 3], [1, 8, 2]]),
            "0 2:5 1:3 / 1 1:8 2:2",
        ),
    ],
)
def test_layouts(read, workbook, sheets, shop):
    assert read(workbook(sheets)) == shop


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        (last_duration("soon"), "sheet 'Steps', row 4: job B step '1': the duration 'soon' is not a number"),
        (last_duration(datetime.date(2024, 5, 1)), "the duration '2024-05-01' is a date"),
        (last_duration("=4+4"), "the duration is a formula with no saved value"),
        ({"Steps": [*STEPS, ["=A4", 2, "X", 1]]}, "row 5: the job is a formula with no saved value"),
        (last_duration(10 / 60), "ROUND(x, 4)"),
        (pair(MACHINES, TIMES[:2]), "sheet 'Processing Time': it has 1 jobs"),
        (pair(MACHINES, [*TIMES[:2], ["B", 8, 2]]), "row 3: job B step 1: the machine is missing"),
        ({"Monday": STEPS, "Tuesday": STEPS}, "--instance, by name or by position from 1: Monday, Tuesday"),
        ({"Notes": [["Hello"]], "More": [["There"]]}, "no shop was found in the sheets 'Notes', 'More'"),
        ({"Empty": []}, "no visible sheet with data"),
    ],
)
def test_faults_name_sheet_row_and_cause(blockshop, workbook, sheets, message):
    assert message in blockshop("info", workbook(sheets), status=2).stderr


def test_a_merged_machine_serves_each_of_its_rows(read, workbook):
    path = workbook({"Steps": STEPS})
    book = openpyxl.load_workbook(path)
    book.active.merge_cells("C3:C4")
    book.save(path)
    assert read(path) == SHOP


def test_cell_formats_may_give_units(blockshop, read, workbook):
    path = workbook({"Steps": [["Job", "Step", "Machine", "Time"], *STEPS[1:]]})
    book = openpyxl.load_workbook(path)
    book.active["D2"].number_format = '0 "min"'
    book.save(path)
    assert read(path) == SHOP
    book.active["D3"].number_format = r"0.0\ \h"
    book.save(path)
    assert "give each its own" in blockshop("info", path, status=2).stderr
    book.active["D4"].number_format = '0 "min"'
    book.save(path)
    assert read(path) == "A X:5 Y:180 / B Y:8"


def test_other_sheets_are_named_and_can_be_picked(blockshop, read, workbook):
    path = workbook({"Notes": [["Hello"]], "Old": STEPS[:2], "Now": STEPS}, hidden=["Old"])
    assert read(path) == SHOP
    assert "ignored sheets: 'Notes', 'Old'" in blockshop("info", path).stderr
    assert read(path, "--instance", "Old") == "A X:5"


def test_a_workbook_that_is_cut_short_is_refused(blockshop, workbook):
    path = workbook({"Steps": STEPS})
    path.write_bytes(path.read_bytes()[:-100])
    assert "damaged or cut short" in blockshop("info", path, status=2).stderr


def test_a_plan_that_was_saved_as_a_workbook_is_read(blockshop, root, workbook):
    plans = root / "tests/io/plans"
    headings, *rows = csv.reader((plans / "v1.csv").read_text("utf-8-sig").splitlines())
    typed = [[job, int(step), machine, *map(float, times)] for job, step, machine, *times in rows]
    assert blockshop("verify", plans / "shop.csv", workbook({"v1": [headings, *typed]})).stdout.startswith(
        "valid"
    )


@pytest.mark.parametrize("epoch", [datetime.datetime(1899, 12, 30), datetime.datetime(1904, 1, 1)])
@pytest.mark.parametrize("form", ["d/m/yyyy h:mm", "General"])
def test_dates_are_read_in_both_epochs(blockshop, workbook, epoch, form):
    path = workbook({"Steps": [[*STEPS[0], "Release"], [*STEPS[1], 0]]})
    book = openpyxl.load_workbook(path)
    book.epoch = epoch
    book.active["E2"] = (datetime.datetime(2027, 1, 4, 6, 20) - epoch) / datetime.timedelta(days=1)
    book.active["E2"].number_format = form
    book.save(path)
    assert blockshop.json("info", path)["start"] == "2027-01-04T06:20:00"


@pytest.mark.parametrize(
    ("due", "is_met"), [(datetime.date(2027, 1, 4), True), (datetime.datetime(2027, 1, 4), False)]
)
def test_a_day_ends_at_midnight_unless_its_time_is_shown(blockshop, workbook, tmp_path, due, is_met):
    path = workbook({"Steps": [[*STEPS[0], "Deadline"], [*STEPS[1], due]]})
    (tmp_path / "plan.json").write_text(json.dumps([{"start": 0}]))
    blockshop("verify", path, tmp_path / "plan.json", "--start", "2027-01-04", status=0 if is_met else 1)


@pytest.mark.parametrize("form", ['h"時"mm"分"', '[$-411]h"时"mm"分"ss"秒"', "[h]:mm", "h:mm AM/PM"])
def test_times_are_seen_in_any_format(read, workbook, form):
    path = workbook({"Steps": [STEPS[0], ["A", 1, "X", 1.5 / 24]]})
    book = openpyxl.load_workbook(path)
    book.active["D2"].number_format = form
    book.save(path)
    assert read(path) == "A X:5400"
