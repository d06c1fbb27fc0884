"use strict";

// A browser would cut a tall chart in the middle of a row, and print its axis once. So the chart is printed as
// sheets of whole rows, each between copies of the axis.

// Heights are shares of the width. This one fits A4 and Letter, and a slightly taller sheet is scaled down to it.
const PAPER_HEIGHT = 0.67;
const MOST_SHEET_HEIGHT = 0.8;

const sheets = document.getElementById("sheets");

// A copy of the chart between two heights.
function strip(from, to) {
  const plotTop = pixels(plot.parentNode, "y");
  const isWithin = (box, top) => top + pixels(box, "y") < to && top + pixels(box, "y") + pixels(box, "height") > from;
  const copy = chart.cloneNode(true);
  for (const band of copy.querySelectorAll(".band")) if (!isWithin(band, 0)) band.parentNode.remove();
  for (const box of copy.querySelectorAll(".processing")) {
    if (box.closest(".step") && !isWithin(box, plotTop)) box.parentNode.remove();
  }
  if (!isWithin(plot.parentNode, 0)) copy.querySelector(".window").remove();
  copy.setAttribute("viewBox", `0 ${from} ${pixels(chart, "width")} ${to - from}`);
  copy.setAttribute("height", to - from);
  return copy;
}

function addSheet(...stretches) {
  const height = stretches.reduce((sum, [from, to]) => sum + to - from, 0);
  const sheet = document.createElement("div");
  sheet.className = "sheet";
  sheet.style.width = `${100 * Math.min(1, (PAPER_HEIGHT * pixels(chart, "width")) / height)}%`;
  sheet.append(...stretches.map(([from, to]) => strip(from, to)));
  sheets.append(sheet);
}

function makeSheets() {
  const ends = [...chart.querySelectorAll(".band")].map((band) => pixels(band, "y") + pixels(band, "height"));
  const [plotTop, plotBottom] = [pixels(plot.parentNode, "y"), ends.at(-1)];
  const [axisTop, legendTop] = [chart.dataset.axisTop, chart.dataset.legendTop].map(Number);
  const [width, height] = [pixels(chart, "width"), pixels(chart, "height")];
  sheets.replaceChildren();
  if (height <= MOST_SHEET_HEIGHT * width) return addSheet([0, height]);
  const mostHeight = (legendTop <= MOST_SHEET_HEIGHT * width ? MOST_SHEET_HEIGHT : PAPER_HEIGHT) * width;
  for (let from = plotTop, top = 0; from < plotBottom; top = axisTop) {
    const room = mostHeight - (plotTop - top) - (legendTop - plotBottom);
    const to = ends.findLast((end) => end <= from + room);
    addSheet([top, plotTop], [from, to], [plotBottom, legendTop]);
    from = to;
  }
  if (height > legendTop) addSheet([legendTop, height]);
}

addEventListener("beforeprint", makeSheets);
addEventListener("afterprint", () => sheets.replaceChildren());
