"""The workbook that `blockshop template` writes."""

import openpyxl
import pytest


@pytest.fixture
def template(blockshop, tmp_path):
    blockshop("template", tmp_path / "shop.xlsx")
    return tmp_path / "shop.xlsx"


def test_it_does_not_replace_a_file(blockshop, template):
    template.write_text("my shop")
    assert "is there already" in blockshop("template", template, status=2).stderr
    assert template.read_text() == "my shop"


def test_every_sheet_but_the_steps_may_be_deleted(blockshop, template, tmp_path):
    names = openpyxl.load_workbook(template).sheetnames
    assert len(names) == 8
    for name in names[1:]:
        book = openpyxl.load_workbook(template)
        del book[name]
        book.save(tmp_path / "less.xlsx")
        if name == "Stores":
            assert "no store 'Rack'" in blockshop("info", tmp_path / "less.xlsx", status=2).stderr
        else:
            assert blockshop.json("info", tmp_path / "less.xlsx")["jobs"] == (3 if name == "Orders" else 5)


def test_it_solves_as_it_is_and_its_plan_is_read_back(blockshop, template, tmp_path):
    plan = tmp_path / "plan.xlsx"
    solve = ["solve", template, "--threads", 1, "--objective", "tardiness"]
    first = blockshop.json(*solve, "--output", plan)
    assert (first["status"], first["value"]) == ("optimal", 0)
    assert blockshop("verify", template, plan).stdout.startswith("valid")
    again = blockshop.json(*solve, "--start-from", plan, "--now", "2027-01-04 12:00")
    before, after = (
        [(step["job"], step["start"]) for step in result["operations"] if step["start"] < 360]
        for result in (first, again)
    )
    assert before
    assert after == before
