"""plan.xlsx as openpyxl reads it, and after LibreOffice has saved it."""

import json
import shutil
import subprocess
from datetime import datetime
from types import SimpleNamespace

import openpyxl
import pytest

AWKWARD_JOBS = [
    "=1+1",
    "007",
    "Mar-1",
    "'quoted",
    'a "b"',
    "<b>&amp;",
    "工件\nß",
    "_x0041_",
    "1e5",
    "Total",
]
AWKWARD_MACHINES = ["Summary", "a/b:c", "A?B:C", "x" * 40, "x" * 41, "'", "2027-01-04", "@SUM(A1)"]


def step(name, machine, duration, **rules):
    return {"name": name, "machine": machine, "duration": duration} | rules


# Axle goes first, and its turning ends as Friday's shift closes. Hub is late.
DATED = {
    "name": "Week 2",
    "machines": [{"name": "Saw"}, {"name": "Lathe"}],
    "calendar": {"start": "2027-01-08 06:00", "unit": "min", "shifts": ["Mon-Fri 06:00-08:00"]},
    "jobs": [
        {
            "name": "Axle",
            "due": "2027-01-12",
            "steps": [step("Cutting", "Saw", 20), step("Turning", "Lathe", 100)],
        },
        {
            "name": "Hub",
            "due": "2027-01-11 06:05",
            "steps": [step("Cutting", "Saw", 90), step("Facing", "Lathe", 12.5)],
        },
    ],
}

WITH_RULES = {
    "calendar": {"start": "2027-01-08 06:00", "unit": "h", "shifts": ["Mon-Fri 22:00-06:00"]},
    "machines": [{"name": "Lathe", "count": 2}, {"name": "Paint", "buffer": 1, "down": [[2, 3]]}],
    "jobs": [
        {
            "name": name,
            "copies": 2,
            "due": 5,
            "weight": 0.5,
            "steps": [step("Turning", "Lathe", 3.3333), step("Coating", "Paint", 1.25, setup=0.5)],
        }
        for name in ("Axle", "Hub")
    ],
}

AWKWARD = {
    "jobs": [
        {"name": job, "steps": [step(job, AWKWARD_MACHINES[at % len(AWKWARD_MACHINES)], 10**15 + at)]}
        for at, job in enumerate(AWKWARD_JOBS)
    ]
}


@pytest.fixture(scope="module")
def solved(blockshop, tmp_path_factory):
    """By name: a shop's file, its result, the workbook, and that workbook as LibreOffice saves it."""
    if not shutil.which("soffice"):
        pytest.fail("LibreOffice is not installed: run scripts/test")
    folder = tmp_path_factory.mktemp("workbooks")
    cases = {}
    for name, shop, flags in [
        ("dated", DATED, []),
        ("rules", WITH_RULES, ["--objective", "tardiness", "--no-swap"]),
        ("awkward", AWKWARD, []),
    ]:
        file, book = folder / f"{name}.json", folder / f"{name}.xlsx"
        file.write_text(json.dumps(shop))
        result = blockshop.json("solve", file, "--threads", 1, "--output", book, *flags)
        books = {"written": book, "saved": folder / "saved" / book.name}
        cases[name] = SimpleNamespace(shop=file, flags=flags, result=result, books=books)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", folder / "saved"]
    subprocess.run(["soffice", profile, *convert, *folder.glob("*.xlsx")], check=True, timeout=300)
    return cases


@pytest.fixture(params=["written", "saved"])
def state(request):
    return request.param


def rows(sheet):
    headings, *cells = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in cells]


def dispatched(file):
    return [row for sheet in openpyxl.load_workbook(file).worksheets[3:] for row in rows(sheet)]


def test_the_sheets_tell_the_plan_with_real_dates(solved, state):
    book = openpyxl.load_workbook(solved["dated"].books[state])
    assert book.sheetnames == ["Summary", "Orders", "Machines", "Saw", "Lathe"]
    opening, close = datetime(2027, 1, 8, 6), datetime(2027, 1, 8, 8)
    end = datetime(2027, 1, 11, 6, 12, 30)
    assert dict(book["Summary"].values) == {
        "Shop": "Week 2",
        "Status": "optimal",
        "Objective": "makespan",
        "Value": 132.5,
        "Lower bound": 132.5,
        "Gap": 0,
        "Makespan": 132.5,
        "Time unit": "min",
        "Begins": opening,
        "Ends": end,
        "Swaps": "allowed",
        "Orders": 2,
        "Late orders": 1,
        "Bottleneck": "Lathe",
        "Plan format": 1,
    }
    assert list(book["Orders"].values) == [
        ("Order", "Start", "End", "Due", "Lateness (min)"),
        ("Axle", opening, close, datetime(2027, 1, 12, 8), 0),
        ("Hub", datetime(2027, 1, 8, 6, 20), end, datetime(2027, 1, 11, 6, 5), 7.5),
    ]
    assert [cell.alignment.horizontal == "right" for cell in book["Orders"][1]] == [False] + [True] * 4
    saw = rows(book["Machines"])[0]
    shares = [saw[use] * 132.5 for use in ("Working", "Set-up", "Blocked", "Down", "Idle")]
    assert shares == pytest.approx([110, 0, 10, 0, 12.5], abs=0.001)
    assert [list(row.values()) for row in rows(book["Lathe"])] == [
        [1, "Axle", 1, "Turning", "Lathe", datetime(2027, 1, 8, 6, 20), close, close, 20, 120, 120],
        [2, "Hub", 1, "Facing", "Lathe", datetime(2027, 1, 11, 6), end, end, 120, 132.5, 132.5],
    ]
    assert [row["Goes to"] for row in rows(book["Saw"])] == ["Lathe", "Lathe"]


def test_the_dispatch_lists_have_units_and_set_ups(solved, state):
    case = solved["rules"]
    listed = {(row["Job"], row["Step"]): row for row in dispatched(case.books[state])}
    assert len(listed) == 8
    for operation in case.result["operations"]:
        row = listed[operation["job"], operation["step"]]
        assert (row.get("Unit"), row["Leave (h)"]) == (operation.get("unit"), operation["leave"])
        assert row["Start at"] == datetime.fromisoformat(operation["start_at"])
    assert sum(row.get("Set-up (h)") or 0 for row in listed.values()) >= 1


def test_names_stay_text(solved, state):
    book = openpyxl.load_workbook(solved["awkward"].books[state])
    assert len(book.worksheets) == 3 + len(AWKWARD_MACHINES)
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"n", "s"}
    assert {row["Machine"] for row in rows(book["Machines"])} == set(AWKWARD_MACHINES)
    # openpyxl leaves the escape of a text that looks like one, where it stands in the sheet itself.
    assert [row["Order"].replace("_x005F_", "_") for row in rows(book["Orders"])] == AWKWARD_JOBS


@pytest.mark.parametrize("name", ["dated", "rules", "awkward"])
def test_it_is_read_back(blockshop, solved, name, state):
    case = solved[name]
    assert blockshop("verify", case.shop, case.books[state], *case.flags[2:]).stdout.startswith("valid")
    resumed = ["solve", case.shop, "--threads", 1, "--start-from", case.books[state], *case.flags]
    assert blockshop.json(*resumed, "--time-limit", 0)["value"] == case.result["value"]
    kept = blockshop.json(*resumed, "--now", int(case.result["makespan"]) + 1)
    assert kept["operations"] == case.result["operations"]


def test_an_edit_that_breaks_the_plan_is_found(blockshop, solved, tmp_path):
    book = openpyxl.load_workbook(solved["dated"].books["written"])
    book["Lathe"]["F3"] = datetime(2027, 1, 11, 6, 1)
    book.save(tmp_path / "edited.xlsx")
    said = blockshop("verify", solved["dated"].shop, tmp_path / "edited.xlsx", status=1).stdout
    assert all(part in said for part in ["Lathe", "'Start at' is 2027-01-11T06:01:00", "120"]), said
