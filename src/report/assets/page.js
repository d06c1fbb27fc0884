"use strict";

const LABEL_PADDING = 2;
const LINE_HEIGHT = 14;
const DRAG_THRESHOLD = 4;
const NO_JOB = -1;

const chart = document.querySelector(".chart");
const plot = chart.querySelector(".plot");
const axis = chart.querySelector(".axis");
const jobs = [...chart.querySelectorAll(".job")];
const legend = [...chart.querySelectorAll(".legend")];
const details = document.getElementById("details");
const followed = document.getElementById("followed");

const pixels = (element, name) => Number(element.getAttribute(name));
const share = (element, name) => parseFloat(element.getAttribute(name)) / 100;
const plotLeft = pixels(plot.parentNode, "x");
const plotWidth = pixels(plot.parentNode, "width");

// The part of the plan in sight: it begins at the share `from` of the makespan, and is 1 / zoom of it long.
const view = { from: 0, zoom: 1 };
const xOf = (position) => (position - view.from) * view.zoom * plotWidth;

// ---- Labels

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = getComputedStyle(jobs[0]).font;
const widths = new Map();

function widthOf(text) {
  if (!widths.has(text)) widths.set(text, ruler.measureText(text).width);
  return widths.get(text);
}

function fittingLabel({ label, short }, room) {
  if (widthOf(label) <= room) return label;
  if (widthOf(short) <= room) return short;
  const characters = [...short];
  let fitting = "";
  for (let kept = 2; kept < characters.length; ++kept) {
    const longer = characters.slice(0, kept).join("") + "\u2026";
    if (widthOf(longer) > room) break;
    fitting = longer;
  }
  return fitting;
}

// A step's name goes on a second line.
function labelsOf(box, jobNames) {
  const from = share(box, "x");
  const place = { box, from, to: from + share(box, "width"), text: null };
  const middle = pixels(box, "y") + pixels(box, "height") / 2;
  const name = box.dataset.name;
  if (!name) return [{ ...place, names: jobNames, y: middle }];
  return [
    { ...place, names: jobNames, y: middle - LINE_HEIGHT / 2 },
    { ...place, names: { label: name, short: name }, y: middle + LINE_HEIGHT / 2 },
  ];
}

// The chart's own labels were fitted by estimate, for readers without scripts. This script measures and sets its own.
for (const text of plot.querySelectorAll("text")) text.remove();

const labels = jobs.flatMap((job) => {
  const names = { ...job.dataset };
  const boxes = job.querySelectorAll(".processing, :is(.waiting, .lateness):not(.thin)");
  return [...boxes].flatMap((box) => labelsOf(box, names));
});

// A label sits in the middle of what is in sight of its bar.
function placeLabel(bar) {
  const from = Math.max(bar.from, view.from);
  const to = Math.min(bar.to, view.from + 1 / view.zoom);
  const room = xOf(to) - xOf(from) - LABEL_PADDING;
  const label = room > 0 ? fittingLabel(bar.names, room) : "";
  if (!label) {
    bar.text?.remove();
    bar.text = null;
    return;
  }
  if (!bar.text) {
    bar.text = document.createElementNS(chart.namespaceURI, "text");
    bar.text.setAttribute("y", bar.y);
    bar.text.setAttribute("dy", ".35em");
    bar.box.parentNode.append(bar.text);
  }
  bar.text.setAttribute("x", `${50 * (from + to)}%`);
  bar.text.textContent = label;
}

// ---- Time axis

const ticksByZoom = JSON.parse(axis.dataset.ticks);
axis.removeAttribute("data-ticks");
const wholeAxis = [...axis.children];
const lastTick = wholeAxis.at(-1);

function tickAt(position) {
  const tick = lastTick.cloneNode(true);
  tick.setAttribute("transform", `translate(${plotLeft + xOf(position)})`);
  return tick;
}

function roundTick([position, caption, text, beginsDay]) {
  const tick = tickAt(position);
  tick.setAttribute("class", beginsDay ? "tick day" : "tick");
  const crowded = xOf(1) - xOf(position) < Number(axis.dataset.room);
  const lines = caption ? [caption, text] : [text];
  tick.querySelectorAll("text").forEach((line, index) => {
    line.textContent = crowded ? "" : lines[index % lines.length];
  });
  return tick;
}

function visibleTicks() {
  const inSight = (position) => xOf(position) >= -0.5 && xOf(position) <= plotWidth + 0.5;
  const [, ticks] = ticksByZoom.findLast(([leastZoom]) => leastZoom <= view.zoom);
  const shown = ticks.filter(([position]) => inSight(position)).map(roundTick);
  return inSight(1) ? [...shown, tickAt(1)] : shown;
}

// ---- Zooming and moving

const mostZoom = Number(axis.dataset.mostZoom);
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

function show(from, zoom) {
  view.zoom = zoom;
  view.from = clamp(from, 0, 1 - 1 / zoom);
  plot.setAttribute("x", xOf(0));
  plot.setAttribute("width", plotWidth * zoom);
  chart.classList.toggle("zoomed", zoom > 1);
  plot.classList.toggle("dense", zoom < Number(plot.dataset.denseBelow));
  axis.replaceChildren(...(zoom > 1 ? visibleTicks() : wholeAxis));
  labels.forEach(placeLabel);
  document.getElementById("zoom-in").disabled = zoom >= mostZoom;
  document.getElementById("zoom-out").disabled = document.getElementById("zoom-fit").disabled = zoom === 1;
}

// `anchor` is the share of the plot's width that stays in place.
function zoomBy(factor, anchor = 0.5) {
  const zoom = clamp(view.zoom * factor, 1, mostZoom);
  show(view.from + anchor / view.zoom - anchor / zoom, zoom);
}

const moveBy = (widths) => show(view.from + widths / view.zoom, view.zoom);

function anchorOf(event) {
  const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(chart.getScreenCTM().inverse());
  return (point.x - plotLeft) / plotWidth;
}

function onWheel(event) {
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
  const pageScrolls = window.top !== window || document.documentElement.scrollHeight > innerHeight;
  if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
    if (view.zoom === 1) return;
    moveBy(((event.deltaX || event.deltaY) * unit) / plotWidth);
  } else if (event.ctrlKey || event.metaKey || !pageScrolls) {
    zoomBy(2 ** clamp((-event.deltaY * unit) / 200, -1, 1), clamp(anchorOf(event), 0, 1));
  } else {
    return;
  }
  event.preventDefault();
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target === followed) return;
  const actions = {
    "+": () => zoomBy(2),
    "-": () => zoomBy(0.5),
    0: () => show(0, 1),
    ArrowLeft: () => moveBy(-0.2),
    ArrowRight: () => moveBy(0.2),
    Escape: () => follow(NO_JOB),
  };
  actions[event.key]?.();
}

// ---- Details, and lighting up a job

const jobIndex = new Map([jobs, legend].flatMap((groups) => groups.map((group, job) => [group, job])));
const jobAt = (event) => jobIndex.get(event.target.closest(".job, .legend")) ?? NO_JOB;
let lit = [];

function light(hovered) {
  for (const group of lit) group.classList.remove("lit");
  lit = [hovered, Number(followed.value)].flatMap((job) => [jobs[job], legend[job]]).filter(Boolean);
  for (const group of lit) group.classList.add("lit");
  chart.classList.toggle("focused", lit.length > 0);
}

function follow(job) {
  followed.value = job;
  light(NO_JOB);
}

function showDetails(event) {
  const described = event.target.closest(".step, .wait, .dates, .down-time");
  details.hidden = !described;
  if (!described) return;
  details.textContent = described.querySelector("desc").textContent;
  const beside = (at, size, room) => Math.max(0, at + 16 + size <= room ? at + 16 : at - 16 - size);
  const page = document.documentElement;
  details.style.left = "0";
  details.style.left = `${beside(event.clientX, details.offsetWidth, page.clientWidth)}px`;
  details.style.top = `${beside(event.clientY, details.offsetHeight, page.clientHeight)}px`;
}

// ---- Wiring

let press = null;

function onPointerMove(event) {
  if (!press || event.buttons !== 1 || view.zoom === 1) return showDetails(event);
  press.dragged ||= Math.abs(event.clientX - press.x) > DRAG_THRESHOLD;
  if (!press.dragged) return;
  details.hidden = true;
  show(press.from + (press.anchor - anchorOf(event)) / view.zoom, view.zoom);
}

chart.addEventListener("wheel", onWheel, { passive: false });
chart.addEventListener("dblclick", (event) => zoomBy(event.shiftKey ? 0.5 : 2, clamp(anchorOf(event), 0, 1)));
chart.addEventListener("pointerdown", (event) => {
  press = { x: event.clientX, anchor: anchorOf(event), from: view.from, dragged: false };
});
chart.addEventListener("pointermove", onPointerMove);
chart.addEventListener("pointerover", (event) => light(jobAt(event)));
chart.addEventListener("pointerleave", () => {
  details.hidden = true;
  light(NO_JOB);
});
chart.addEventListener("click", (event) => {
  if (!press?.dragged) follow(jobAt(event) === Number(followed.value) ? NO_JOB : jobAt(event));
});
document.addEventListener("keydown", onKey);
document.getElementById("zoom-in").addEventListener("click", () => zoomBy(2));
document.getElementById("zoom-out").addEventListener("click", () => zoomBy(0.5));
document.getElementById("zoom-fit").addEventListener("click", () => show(0, 1));
document.getElementById("show-path").addEventListener("change", (event) => {
  chart.classList.toggle("without-path", !event.target.checked);
});
followed.addEventListener("change", () => light(NO_JOB));
document.getElementById("late")?.addEventListener("click", (event) => {
  const row = event.target.closest("[data-job]");
  if (!row || !getSelection().isCollapsed) return;
  follow(Number(row.dataset.job));
  scrollTo(0, 0);
});

jobs.forEach((job, index) => followed.add(new Option(job.dataset.label, index)));
document.getElementById("show-path").parentNode.hidden = !chart.querySelector(".key .frame");
document.getElementById("tools").hidden = false;
show(0, 1);
