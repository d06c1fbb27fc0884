"""The chart of a plain shop in Chromium."""

import csv
import re
from itertools import pairwise
from types import SimpleNamespace

import pytest
from chart_reading import assert_legible, boxes, figures, opacities, photograph, time_axis


def draw(blockshop, folder, shop, *flags):
    result = blockshop.json("solve", shop, "--output", folder / "plan.json", *flags)
    files = {kind: folder / f"chart.{kind}" for kind in ("html", "svg")}
    for file in files.values():
        blockshop("gantt", shop, folder / "plan.json", "--output", file)
    urls = {kind: file.as_uri() for kind, file in files.items()}
    return SimpleNamespace(steps=result["operations"], makespan=result["makespan"], url=urls)


@pytest.fixture(scope="module")
def small(blockshop, root, tmp_path_factory):
    return draw(blockshop, tmp_path_factory.mktemp("6x6"), root / "examples" / "workshop.csv", "--threads", 1)


@pytest.fixture(scope="module")
def large(blockshop, tmp_path_factory):
    return draw(blockshop, tmp_path_factory.mktemp("100x20"), "ta71", "--time-limit", 0)


def assert_bars_show_the_plan(page, steps):
    time_at, pixel = time_axis(page)
    rows = {row.text: (row.top + row.bottom) / 2 for row in boxes(page, ".machine text:first-of-type")}
    for selector, begin, end in [(".jobs .processing", "start", "end"), (".jobs .blocking", "end", "leave")]:
        shown = [step for step in steps if step[end] > step[begin]]
        assert shown
        for step, bar in zip(shown, boxes(page, selector), strict=True):
            assert time_at(bar.left) == pytest.approx(step[begin], abs=pixel)
            assert time_at(bar.right) == pytest.approx(step[end], abs=pixel)
            assert bar.top < rows[step["machine"]] < bar.bottom
            assert bar.fill.startswith("rgb" if begin == "start" else "url")


@pytest.mark.parametrize("kind", ["html", "svg"])
@pytest.mark.parametrize("size", ["small", "large"])
def test_the_chart_shows_the_plan_legibly(page, request, size, kind):
    chart = request.getfixturevalue(size)
    page.goto(chart.url[kind])
    photograph(page, f"{size}-{kind}")
    assert_bars_show_the_plan(page, chart.steps)
    assert_legible(page)
    assert boxes(page, ".tick text")[-1].text == str(chart.makespan)
    key = [text.text.split(":")[0] for text in boxes(page, ".key text")]
    assert key == ["Processing", "Blocking", "Critical path"]
    assert [text.text for text in boxes(page, ".legend text")] == [*{step["job"]: 0 for step in chart.steps}]
    # A large page has its labels once it is zoomed.
    if (size, kind) != ("large", "html"):
        assert page.locator(".step text").count() >= 0.7 * len(chart.steps)


@pytest.mark.parametrize("kind", ["html", "svg"])
def test_solve_puts_its_result_in_the_heading(blockshop, root, page, tmp_path, kind):
    chart = tmp_path / f"chart.{kind}"
    result = blockshop.json("solve", root / "examples" / "workshop.csv", "--no-swap", "--gantt", chart)
    page.goto(chart.as_uri())
    shown = figures(page)
    expected = {"Status": "optimal", "Objective": "makespan", "Gap": "0%", "Swaps": "forbidden"}
    assert {name: shown[name] for name in expected} == expected
    assert shown["Makespan"] == shown["Lower bound"]
    assert shown["Makespan"].split()[0] == str(result["makespan"])


def test_the_shares_are_those_of_the_plan(page, small):
    page.goto(small.url["svg"])
    cells = [cell.text for cell in boxes(page, ".machine text")]
    assert len(cells) == 4 * 6
    for machine, *shares in zip(*[iter(cells)] * 4, strict=True):
        steps = [step for step in small.steps if step["machine"] == machine]
        busy = 100 * sum(step["end"] - step["start"] for step in steps) / small.makespan
        blocked = 100 * sum(step["leave"] - step["end"] for step in steps) / small.makespan
        shown = [float(share.rstrip("%")) for share in shares]
        assert shown == pytest.approx([busy, blocked, 100 - busy - blocked], abs=1)
        assert sum(shown) == pytest.approx(100)


def test_the_critical_path_spans_the_plan_and_can_be_hidden(page, small):
    page.goto(small.url["html"])
    time_at, pixel = time_axis(page)
    frames = boxes(page, ".critical .frame")
    assert time_at(frames[0].left) == pytest.approx(0, abs=2 * pixel)
    assert time_at(frames[-1].right) == pytest.approx(small.makespan, abs=2 * pixel)
    assert all(abs(sooner.right - later.left) < 3 for sooner, later in pairwise(frames))
    page.get_by_label("Critical path").uncheck()
    assert page.locator(".critical").count() == 2
    assert page.locator(".critical:visible").count() == 0


@pytest.mark.parametrize("kind", ["html", "svg"])
def test_hovering_gives_the_details_and_lights_up_the_job(page, small, kind):
    page.goto(small.url[kind])
    at, step = next(pair for pair in enumerate(small.steps) if pair[1]["leave"] > pair[1]["end"])
    bar = page.locator(".step").nth(at)
    bar.locator(".processing").hover()
    photograph(page, f"hover-{kind}")
    details = (
        page.get_by_role("tooltip").inner_text() if kind == "html" else bar.locator("title").text_content()
    )
    assert f"Job {step['job']}, step {step['step']}\nMachine {step['machine']}\n" in details
    assert f"from {step['start']} to {step['end']}" in details
    assert f"until {step['leave']}" in details
    jobs = [*{step["job"]: 0 for step in small.steps}]
    assert [opacity == 1 for opacity in opacities(page)] == [job == step["job"] for job in jobs]
    page.mouse.move(0, 0)
    assert set(opacities(page)) == {1}


def test_a_click_follows_a_job_until_escape(page, small):
    page.goto(small.url["html"])
    page.locator(".legend").nth(2).click()
    page.mouse.move(0, 0)
    assert [opacity == 1 for opacity in opacities(page)] == [job == 2 for job in range(6)]
    page.keyboard.press("Escape")
    assert set(opacities(page)) == {1}


def test_zooming_keeps_the_time_under_the_pointer_and_labels_the_bars(page, large):
    page.goto(large.url["html"])
    before, whole_pixel = time_axis(page)
    assert not page.locator(".links").is_visible()
    page.mouse.move(600, 400)
    page.keyboard.down("Control")
    for _ in range(3):
        page.mouse.wheel(0, -200)
    page.keyboard.up("Control")
    page.wait_for_function("() => view.zoom === 8")
    time_at, pixel = time_axis(page)
    assert pixel == pytest.approx(whole_pixel / 8, rel=0.01)
    assert time_at(600) == pytest.approx(before(600), abs=whole_pixel)

    page.mouse.down()
    page.mouse.move(400, 400)
    page.mouse.up()
    assert time_axis(page)[0](400) == pytest.approx(time_at(600), abs=2 * pixel)
    page.mouse.move(0, 0)
    photograph(page, "large-zoomed")
    assert page.locator(".links").is_visible()
    assert_bars_show_the_plan(page, large.steps)
    assert_legible(page)
    assert page.locator(".step text").count() >= 0.5 * len(large.steps) / 8

    page.get_by_role("button", name="Whole plan").click()
    assert time_axis(page)[1] == pytest.approx(whole_pixel)
    page.get_by_role("button", name="Zoom in").click()
    assert time_axis(page)[1] == pytest.approx(whole_pixel / 2, rel=0.01)


@pytest.mark.parametrize("kind", ["html", "svg"])
def test_labels_stay_text(blockshop, page, tmp_path, kind):
    labels = ["<b>bold</b> & co", "</script></svg>", "\"a\" 'b'", "{0} &amp; ]]>", "Größe 工件"]
    shop = tmp_path / "<i>{shop}&.csv"
    with shop.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("job", "machine", "duration"), *((text, text, 1.5) for text in labels)])
    page.goto(draw(blockshop, tmp_path, shop).url[kind])
    photograph(page, f"labels-{kind}")
    for selector in [".legend text", ".step text", ".machine text:first-of-type"]:
        assert sorted(text.text for text in boxes(page, selector)) == sorted(labels)
    if kind == "html":
        rows = page.locator("#machines tbody th").all_text_contents()
        assert sorted(row.removesuffix(" bottleneck") for row in rows) == sorted(labels)
    assert page.locator(".title").text_content().startswith("<i>{shop}&")
    assert boxes(page, ".tick text")[-1].text == "1.5"
    assert_legible(page)


@pytest.mark.parametrize(
    "rows",
    [
        "a,m,0",
        "a,m,1 a,n,0 b,n,2",
        "a,m,999999999999999999 b,m,7",
        "a,m,0.000000002 b,m,0.000000005",
        f"{'W' * 300},{'M' * 300},5 b,n,2",
    ],
    ids=["no time", "an instant", "huge", "tiny", "long labels"],
)
def test_odd_shops_draw_and_zoom(blockshop, page, tmp_path, rows):
    (tmp_path / "shop.csv").write_text("\n".join(["job,machine,duration", *rows.split()]))
    page.goto(draw(blockshop, tmp_path, tmp_path / "shop.csv").url["html"])
    assert page.locator(".step").count() == len(rows.split())
    for key in ["0", "+", "ArrowRight", *"+" * 10]:
        page.keyboard.press(key)
        assert_legible(page)
        assert not re.search(r"\b(nan|inf|infinity)\b", page.inner_html(".chart"), re.IGNORECASE)


def test_a_notebook_shows_the_whole_chart(page, build, root, monkeypatch):
    monkeypatch.syspath_prepend(build / "python")
    import blockshop

    result = blockshop.solve(blockshop.read(root / "examples" / "workshop.csv"))
    page.set_content(f'<div style="width: 900px">{result._repr_html_() * 2}</div>')
    first, second = page.main_frame.child_frames
    assert re.search(
        rf"optimal.*{result.makespan}|{result.makespan}.*optimal",
        first.locator(".chart").text_content(),
        re.S | re.I,
    )
    photograph(page, "notebook")
    assert first.locator(".chart").evaluate("chart => chart.getBoundingClientRect().bottom <= innerHeight")
    first.get_by_role("button", name="Zoom in").click()
    assert (first.locator(".zoomed").count(), second.locator(".zoomed").count()) == (1, 0)
