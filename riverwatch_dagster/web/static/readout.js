// Says what a hydrograph shows at the place that a visitor points at, taps or reaches with the arrow keys.
// The server has written each point as [x, y, value, time], from left to right.
"use strict";

// A refresh replaces the charts, so the listeners are on the document, and a chosen point is kept by its time.
const chosenTimes = new Map();
const parsed = new WeakMap();

function pointsOf(chart) {
  if (!parsed.has(chart)) {
    const points = JSON.parse(chart.dataset.readouts).map(([x, y, value, time]) => ({ x, y, value, time }));
    parsed.set(chart, points);
  }
  return parsed.get(chart);
}

function nearest(chart, x) {
  return pointsOf(chart).reduce((best, point) => (Math.abs(point.x - x) < Math.abs(best.x - x) ? point : best));
}

// The point that was last read or, to begin with, the newest reading.
function chosen(chart) {
  const time = chosenTimes.get(chart.parentElement.dataset.key);
  const newest = parseFloat(chart.querySelector(".last")?.getAttribute("cx") ?? 0);
  return pointsOf(chart).find((point) => point.time === time) ?? nearest(chart, newest);
}

function read(chart, point) {
  const figure = chart.parentElement;
  chosenTimes.set(figure.dataset.key, point.time);
  const value = document.createElement("b");
  value.textContent = point.value;
  figure.querySelector(".readout").replaceChildren(value, `, ${point.time}`);

  const cursor = chart.querySelector(".cursor");
  const [line, dot] = cursor.children;
  line.setAttribute("x1", `${point.x}%`);
  line.setAttribute("x2", `${point.x}%`);
  dot.setAttribute("cx", `${point.x}%`);
  dot.setAttribute("cy", `${point.y}%`);
  cursor.setAttribute("visibility", "visible");
}

function readAtPointer(chart, event) {
  const box = chart.getBoundingClientRect();
  read(chart, nearest(chart, (100 * (event.clientX - box.left)) / box.width));
}

function readAtKey(chart, event) {
  const points = pointsOf(chart);
  const leap = Math.ceil(points.length / 10);
  const steps = { ArrowLeft: -1, ArrowRight: 1, PageUp: -leap, PageDown: leap, Home: -Infinity, End: Infinity };
  // Alt and the left arrow is the browser's Back.
  if (!(event.key in steps) || event.altKey || event.metaKey) return;
  event.preventDefault();
  const wanted = points.indexOf(chosen(chart)) + steps[event.key];
  read(chart, points[Math.min(Math.max(wanted, 0), points.length - 1)]);
}

function onChart(type, handle) {
  document.addEventListener(type, (event) => {
    const chart = event.target.closest?.("[data-readouts]");
    if (chart) handle(chart, event);
  });
}

onChart("pointerdown", readAtPointer);
onChart("pointermove", readAtPointer);
onChart("keydown", readAtKey);
onChart("focusin", (chart) => read(chart, chosen(chart)));
