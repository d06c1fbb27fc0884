"""Reads a chart as Chromium draws it. Set BLOCKSHOP_SCREENSHOTS to a folder to see it too."""

import os
from pathlib import Path
from types import SimpleNamespace

BOXES = """elements => elements.map(element => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    return { left, right, top, bottom, text: element.textContent, fill: getComputedStyle(element).fill };
})"""


def boxes(page, selector):
    return [SimpleNamespace(**box) for box in page.eval_on_selector_all(selector, BOXES)]


def photograph(page, name):
    if folder := os.environ.get("BLOCKSHOP_SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{name}.png", full_page=page.url.endswith(".html"))


def time_axis(page):
    """The time at a pixel, as a reader would take it from the numbered ticks, and the time per pixel."""
    lines, ticks = boxes(page, ".tick line"), page.locator(".tick text:last-child").all_text_contents()
    marks = [
        ((line.left + line.right) / 2, float(text)) for line, text in zip(lines, ticks, strict=False) if text
    ]
    (x0, time0), (x1, time1) = marks[0], marks[len(marks) // 2]
    rate = (time1 - time0) / (x1 - x0)
    return (lambda x: time0 + (x - x0) * rate), rate


def assert_legible(page):
    """No text is tiny, cut off at the edge, or on top of another."""
    (chart,) = boxes(page, ".chart")
    texts = sorted((text for text in boxes(page, ".chart text") if text.text), key=lambda text: text.left)
    for at, text in enumerate(texts):
        assert text.bottom - text.top >= 10, text
        assert chart.left <= text.left < text.right <= chart.right, text
        assert chart.top <= text.top < text.bottom <= chart.bottom, text
        for other in texts[at + 1 :]:
            if other.left >= text.right - 0.5:
                break
            assert min(text.bottom, other.bottom) - max(text.top, other.top) < 1, (text, other)


def opacities(page):
    return page.eval_on_selector_all(".job", "jobs => jobs.map(job => Number(getComputedStyle(job).opacity))")


def figures(page):
    """Those of the heading, by name."""
    texts = page.locator(".figure text").all_text_contents()
    return dict(zip(texts[::2], texts[1::2], strict=True))
