"""Folders and zip archives of tables, and the tables in ../shared/tables."""

import csv
import gzip
import re
import shutil

import openpyxl
import pytest

FILES = {
    "routings.csv": "Artikel;Vorgang;Arbeitsplatz;Stückzeit (min)\nAchse;10;Säge;1,5\nAchse;20;Ofen;2\n",
    "orders.csv": "Order no,Product name,Order qty,Due date\n"
    "K1,Achse,10,2027-01-05 12:00\nK2,Achse,4,2027-01-06\n",
    "machines.tsv": "Work centre\tNumber of machines\nOfen\t2\n",
    "shifts.csv": "Shift\nMon-Fri 06:00-14:00\n",
    "calendar.csv": "Start\n2027-01-04 06:00\n",
}
SHOP = {"jobs": 2, "total_time": 49, "rules": ["due", "count"], "start": "2027-01-04T06:00:00"}


@pytest.fixture
def folder(tmp_path):
    path = tmp_path / "week 1"
    path.mkdir()
    for name, text in FILES.items():
        (path / name).write_text(text)
    return path


def figures(blockshop, path):
    info = blockshop.json("info", path)
    return {key: info.get(key) for key in SHOP}


def test_a_folder_is_one_shop(blockshop, folder):
    assert figures(blockshop, folder) == SHOP
    info = blockshop.json("info", ".", cwd=folder)
    assert info["name"] == "week 1"
    assert "machines: machine = 'Work centre'; count = 'Number of machines'" in info["columns"]


def test_a_zip_is_read_as_its_folder_is(blockshop, folder, tmp_path):
    archive = shutil.make_archive(tmp_path / "shop", "zip", tmp_path, folder.name)
    assert figures(blockshop, archive) == SHOP


def test_files_may_differ_in_form(blockshop, folder):
    (folder / "routings.csv").write_text(FILES["routings.csv"], encoding="cp1252")
    (folder / "machines.tsv").unlink()
    (folder / "machines.tsv.gz").write_bytes(gzip.compress(FILES["machines.tsv"].encode("utf-16")))
    (folder / "orders.csv").unlink()
    book = openpyxl.Workbook()
    for row in csv.reader(FILES["orders.csv"].splitlines()):
        book.active.append(row)
    book.save(folder / "export.xlsx")
    assert figures(blockshop, folder) == SHOP


def test_other_files_are_named_and_left_alone(blockshop, folder):
    others = {
        "notes.txt": "Ask Ann",
        "logo.png": "\x89PNG",
        "~$orders.xlsx": "lock",
        "prices.csv": "a,b\n1,2\n",
    }
    for name, text in others.items():
        (folder / name).write_text(text)
    assert figures(blockshop, folder) == SHOP
    notes = blockshop("info", folder).stderr
    assert "ignored files: 'logo.png', 'notes.txt'" in notes
    assert "ignored table: 'prices'" in notes


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_a_plan_may_be_saved_beside_its_shop(blockshop, folder, name):
    (folder / "machines.tsv").unlink()
    before = blockshop.json("info", folder)
    for _ in range(2):
        blockshop("solve", folder, "--threads", 1, "--output", folder / name)
    assert blockshop.json("info", folder) == before
    assert blockshop("verify", folder, folder / name).stdout.startswith("valid")


@pytest.mark.parametrize("name", ["orders.csv", "prices.xlsx"])
def test_a_plan_does_not_replace_a_table(blockshop, folder, name):
    openpyxl.Workbook().save(folder / "prices.xlsx")
    before = (folder / name).read_bytes()
    assert "would overwrite" in blockshop("solve", folder, "--output", folder / name, status=2).stderr
    assert (folder / name).read_bytes() == before


def test_a_fault_names_its_file_and_line(blockshop, folder):
    (folder / "orders.csv").write_text(FILES["orders.csv"] + "K3,Welle,1,\n")
    assert f"{folder}/orders.csv:4: the product 'Welle'" in blockshop("info", folder, status=2).stderr


def test_a_folder_without_tables_is_refused(blockshop, tmp_path):
    assert "no CSV file or workbook" in blockshop("info", tmp_path, status=2).stderr


def test_the_tables_that_were_misread_give_the_expected_values(blockshop, shared):
    with (shared / "tables/expected.csv").open() as table:
        rows = list(csv.DictReader(table))
    assert rows
    for row in rows:
        path = shared / "tables" / row["file"]
        run = blockshop("info", path, status=None)
        if run.returncode != 0 or row["outcome"] == "refuse":
            assert (run.returncode, "refuse" in row["outcome"]) == (2, True), run.stderr
            continue
        info = blockshop.json("info", path)
        keys = ["jobs", "operations", "total_time"]
        assert [info[key] for key in keys] == [float(row[key]) for key in keys], path
        route = " > ".join(re.findall(r"machine (.*?) for", run.stdout.partition("First job")[2]))
        assert re.match(row["first_route"], route), path
