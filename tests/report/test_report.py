"""The report of a shop with rules, in Chromium and on paper."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from chart_reading import assert_legible, boxes, figures, opacities, photograph, time_axis
from planned_shops import CALENDAR, SIX_JOBS, long_line, save, shop_and_plan, six_jobs

BOTH_KINDS = pytest.mark.parametrize("kind", ["html", "svg"])
TWO_SHIFTS = CALENDAR | {"shifts": ["Mon-Fri 06:00-22:00"]}


@pytest.fixture
def show(blockshop, page, tmp_path):
    def draw(shop, plan, kind="html", **fields):
        blockshop("gantt", *save(tmp_path, shop | fields, plan), "--output", tmp_path / f"chart.{kind}")
        page.goto((tmp_path / f"chart.{kind}").as_uri())

    return draw


def row_labels(page):
    return page.locator(".row text:first-of-type").all_text_contents()


def places(page, selector):
    """Of each mark: its row's label, and its times as the axis gives them."""
    time_at, _ = time_axis(page)
    rows = list(zip(row_labels(page), boxes(page, ".band"), strict=True))
    found = []
    for box in boxes(page, f".plot {selector}"):
        (label,) = (label for label, row in rows if row.top < (box.top + box.bottom) / 2 < row.bottom)
        found.append((label, round(time_at(box.left)), round(time_at(box.right))))
    return found


def table(page, name):
    rows = page.locator(f"#{name} tr").all()
    return [[cell for cell in row.locator("th, td").all_text_contents() if cell] for row in rows]


def ticks(page):
    lines = [tick.locator("text").all_text_contents()[:2] for tick in page.locator(".tick").all()]
    return [" ".join(line) for line in lines]


@BOTH_KINDS
def test_every_rule_is_drawn_in_its_place(page, show, kind):
    show(*six_jobs(), kind)
    photograph(page, f"rules-{kind}")
    assert_legible(page)
    lathes = [f"Lathe, unit {unit}" for unit in range(3)]
    assert row_labels(page) == [*lathes, "Mill, buffer", "Mill", "Paint", "Rack, store", "Due", "Late"]
    assert places(page, ".processing") == [
        (lathes[unit] if machine == "Lathe" else machine, start, end)
        for _, _, machine, unit, _, start, end, _ in SIX_JOBS
    ]
    assert places(page, ".blocking") == [(lathes[0], 80, 90), (lathes[1], 110, 120)]
    clearances = [("Paint", time, time + 5) for time in (85, 110, 160, 180)]
    setups = [(lathes[0], 0, 10), (lathes[0], 50, 60), (lathes[1], 55, 70), ("Paint", 115, 140)]
    assert sorted(places(page, ".setup")) == sorted(clearances + setups)
    assert places(page, ".down") == [("Mill", 150, 180)]
    assert sorted(places(page, ".waiting")) == [
        *(("Mill, buffer", *times) for times in [(55, 90), (90, 120), (120, 180)]),
        *(("Rack, store", *times) for times in [(120, 140), (145, 185), (150, 165)]),
    ]
    assert [(row, (left + right) / 2) for row, left, right in places(page, ".due-date")] == [
        ("Due", time) for time in (120, 130, 100)
    ]
    assert [right for _, _, right in places(page, ".deadline")] == [200]
    assert places(page, ".lateness") == [("Late", 130, 160), ("Late", 100, 180)]
    first, second = boxes(page, ".plot .lateness")
    assert first.bottom <= second.top
    notes = page.locator(".row.muted text:nth-of-type(2)").all_text_contents()
    assert notes == ["up to 1 of 1 place", "up to 2 of 3 places", "2 of 6"]
    for step, (job, name, *_) in zip(page.locator(".step").all(), SIX_JOBS, strict=True):
        assert step.locator("text").all_text_contents() == [job, name]


@BOTH_KINDS
def test_the_heading_has_the_result_and_the_axis_has_dates(page, show, kind):
    show(*six_jobs(), kind, calendar=CALENDAR)
    photograph(page, f"dates-{kind}")
    assert_legible(page)
    assert figures(page) == {
        "Status": "feasible",
        "Objective": "tardiness",
        "Tardiness": "140 min",
        "Lower bound": "105 min",
        "Gap": "25.0%",
        "Makespan": "215 min",
        "Swaps": "forbidden",
        "Jobs": "6",
        "Late": "2",
        "Machines": "3",
        "Bottleneck": "Mill",
    }
    assert page.locator(".period").text_content() == "Fri 8 Jan 2027 06:00 to Mon 11 Jan 2027 07:35"
    friday = [f"Fri 8 Jan {time}" for time in ("06:00", "06:30", "07:00", "07:30")]
    assert ticks(page)[:5] == [*friday, "Mon 11 Jan 06:00"]
    assert ticks(page)[-1] == "Mon 11 Jan 07:35"
    (monday,) = boxes(page, ".day line")
    assert boxes(page, ".plot .processing")[7].left == pytest.approx(monday.left, abs=1)


def test_zooming_gives_finer_dates_and_the_details_have_them(page, show):
    show(*six_jobs(), calendar=CALENDAR)
    page.locator(".step .processing").nth(5).hover()
    assert page.get_by_role("tooltip").inner_text().splitlines() == [
        "Job Hub, step 2: Coating",
        "Machine Paint",
        "Clearance 5 min",
        "Set-up 25 min",
        "Processed from Mon 11 Jan 2027 06:20 to Mon 11 Jan 2027 06:40 (20 min)",
        "Due Mon 11 Jan 2027 06:10: late by 30 min",
    ]
    page.locator(".plot .waiting").first.hover()
    assert (
        "Mill from Fri 8 Jan 2027 06:55 to Fri 8 Jan 2027 07:30" in page.get_by_role("tooltip").inner_text()
    )
    for _ in range(2):
        page.keyboard.press("+")
    assert ticks(page)[-4:] == ["Fri 8 Jan 07:40", "Fri 8 Jan 07:50", "Mon 11 Jan 06:00", "Mon 11 Jan 06:10"]
    assert_legible(page)


def test_the_tables_show_the_bottleneck_and_the_late_orders(page, show):
    show(*six_jobs(), calendar=CALENDAR)
    assert table(page, "machines") == [
        ["Machine", "Units", "Working", "Set-up", "Blocked", "Down", "Idle"],
        ["Lathe", "3", "33%", "5%", "3%", "0%", "59%"],
        ["Mill bottleneck", "1", "81%", "0%", "0%", "14%", "5%"],
        ["Paint", "1", "58%", "21%", "0%", "0%", "21%"],
    ]
    assert table(page, "late") == [
        ["Order", "Due", "Ends", "Late by", "Weight"],
        ["Gear", "Fri 8 Jan 2027 07:40", "Mon 11 Jan 2027 07:00", "80 min", "1"],
        ["Hub", "Mon 11 Jan 2027 06:10", "Mon 11 Jan 2027 06:40", "30 min", "2"],
    ]
    page.locator("#late").get_by_text("Gear").click()
    page.mouse.move(0, 0)
    assert [opacity == 1 for opacity in opacities(page)] == [job == 2 for job in range(6)]


def test_a_unit_without_dates_is_on_the_axis(page, show):
    shop, plan = six_jobs()
    for job in shop["jobs"]:
        job["due"] = 1000
    show(shop, plan, calendar={"unit": "h"})
    assert page.locator(".caption").text_content() == "Time (h)"
    assert "every due date is met" in page.locator("#late").inner_text()
    assert "Status" not in figures(page), "the bound was for other due dates"


def test_a_plan_that_was_edited_to_swap_does_not_claim_otherwise(page, show):
    rows = [
        (job, "", machine, 0, 0, at, at + 1, at + 1) for job in ("xy", "yx") for at, machine in enumerate(job)
    ]
    show(*shop_and_plan(rows, [], {}, swaps=False, makespan=2, lower_bound=2))
    assert not {"Swaps", "Status"} & set(figures(page))


@BOTH_KINDS
def test_names_stay_text_and_unused_units_share_a_row(page, show, kind):
    text = "</svg><i>'&\""
    rows = [(text, text, "m", 7, 0, 0, 10, 10), (text, text, text, 0, 0, 20, 30, 30)]
    machines = [{"name": "m", "count": 10**6}, {"name": text, "buffer": text, "down": [[0, 5]]}]
    show(*shop_and_plan(rows, machines, {text: {"due": -5}}), kind, stores=[{"name": text, "places": 1}])
    assert row_labels(page) == ["m, unit 7", "m, 999999 unused", text, f"{text}, store", "Late"]
    assert page.locator(".jobs text").all_text_contents() == [text] * 6
    assert figures(page)["Bottleneck"] == text
    assert places(page, ".lateness") == [("Late", 0, 30)]
    assert kind == "svg" or table(page, "late")[1] == [text, "-5", "30", "35"]
    assert_legible(page)


def test_five_hundred_jobs(page, show):
    shop, plan = long_line(500, 5)
    show(shop, plan, calendar=TWO_SHIFTS)
    photograph(page, "500-jobs")
    assert_legible(page)
    ends = {step["job"]: step["end"] for step in plan["operations"]}
    late = {job["name"] for job in shop["jobs"] if ends[job["name"]] > job["due"]}
    assert set(page.locator("#late tbody th").all_text_contents()) == late
    assert figures(page)["Bottleneck"] == "Stage 3"
    for _ in range(5):
        page.keyboard.press("+")
    photograph(page, "500-jobs-zoomed")
    assert_legible(page)
    assert {"Sawing", "Welding"} <= set(page.locator(".step text").all_text_contents())


def printed(page, folder, name):
    """The text of each page."""
    if not shutil.which("pdftotext"):
        pytest.fail("pdftotext is not installed: run scripts/test")
    file = Path(os.environ.get("BLOCKSHOP_SCREENSHOTS", folder)) / f"{name}.pdf"
    page.pdf(path=file, prefer_css_page_size=True)
    run = subprocess.run(["pdftotext", "-layout", file, "-"], capture_output=True, text=True, check=True)
    return run.stdout.split("\f")[:-1]


def test_a_small_report_prints_on_one_page(page, show, tmp_path):
    show(*six_jobs(), calendar=CALENDAR)
    (chart,) = printed(page, tmp_path, "six-jobs")
    assert all(text in chart for text in ["feasible", "Lathe, unit 0", "Hobbing", "Mon 11 Jan", "Rack"])
    assert "Whole plan" not in chart
    assert "Late orders" in chart
    assert page.locator(".chart").count() == 1


def test_a_tall_chart_prints_each_row_once_and_the_axis_on_each_page(page, show, tmp_path):
    show(*long_line(40, 24), calendar=TWO_SHIFTS)
    pages = [text for text in printed(page, tmp_path, "many-rows") if ", unit" in text]
    assert len(pages) >= 3
    assert all(text.count("Fri 8 Jan") >= 2 and "closed are left out" in text for text in pages)
    label = r"Stage \d+, (?:unit \d|buffer)"
    assert re.findall(label, "".join(pages)) == re.findall(label, " ".join(row_labels(page)))
