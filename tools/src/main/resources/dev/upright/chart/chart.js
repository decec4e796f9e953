// Draws each figure of a page from the JSON that Chart.java put beside it.
"use strict";

// Okabe and Ito's palette, which stays distinct under colour blindness.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const HEIGHT = 320;

const format = (value) => (value == null ? "" : String(Number(value.toPrecision(6))));

/** Draws one of several series of bars, so that together they fill most of the step between two x. */
function bars(place, count) {
  return (plot, index, first, last) => {
    const xs = plot.data[0].map((x) => plot.valToPos(x, "x", true));
    const step = xs.reduce(
      (least, x, i) => (i > 0 && x > xs[i - 1] ? Math.min(least, x - xs[i - 1]) : least),
      plot.bbox.width / 2,
    );
    const width = (0.8 * step) / count;
    const floor = plot.valToPos(Math.max(plot.scales.y.min, 0), "y", true);
    const fill = new Path2D();
    for (let i = first; i <= last; i++) {
      if (plot.data[index][i] != null) {
        const top = plot.valToPos(plot.data[index][i], "y", true);
        fill.rect(xs[i] + (place - count / 2) * width, top, 0.95 * width, floor - top);
      }
    }
    return { fill };
  };
}

function series(chart, one, index) {
  const colour = COLOURS[index % COLOURS.length];
  const common = { label: one.name, stroke: colour, width: 1.5, value: (_, y) => format(y) };
  const allBars = chart.series.filter((other) => other.style === "bars");
  switch (one.style) {
    case "step":
      return { ...common, paths: uPlot.paths.stepped({ align: 1 }), points: { show: false } };
    case "scatter":
      return { ...common, paths: () => null, points: { show: true, size: 5, fill: colour } };
    case "bars": {
      const paths = bars(allBars.indexOf(one), allBars.length);
      return { ...common, paths, fill: colour, points: { show: false } };
    }
    default:
      return { ...common, dash: index < COLOURS.length ? [] : [6, 4] };
  }
}

function draw(element, chart) {
  const scale = (axis) => ({ time: false, distr: axis.log ? 3 : 1 });
  const ticks = (_, values) => values.map(format);
  const scales = { x: scale(chart.x), y: scale(chart.y) };
  const xAxis = { label: chart.x.title, values: ticks };
  let xValue = (_, x) => format(x);
  const xs = chart.data[0];
  if (chart.series.some((one) => one.style === "bars")) {
    scales.y.range = chart.y.log
      ? (_, low, high) => uPlot.rangeLog((low ?? 1) / 2, high ?? 1, 10, false)
      : (_, low, high) => [1.05 * Math.min(low, 0), 1.05 * Math.max(high, 0) || 1];
    if (!chart.x.log) {
      const margin = xs.length > 1 ? (0.6 * (xs.at(-1) - xs[0])) / (xs.length - 1) : 1;
      scales.x.range = (_, low, high) => [low - margin, high + margin];
    }
  }
  if (chart.categories.length > 0) {
    // A word to a line, so that long names stay under their own bars.
    const lines = chart.categories.map((name) => name.split(" "));
    scales.x.range = () => [-0.6, xs.length - 0.4];
    xAxis.splits = () => xs;
    xAxis.values = () => lines.map((words) => words.join("\n"));
    xAxis.size = 24 + 18 * Math.max(...lines.map((words) => words.length));
    xAxis.grid = { show: false };
    xValue = (_, x) => chart.categories[x] ?? "";
  }
  const size = () => ({ width: element.clientWidth, height: HEIGHT });
  const options = {
    ...size(),
    scales,
    axes: [xAxis, { label: chart.y.title, values: ticks, size: 64 }],
    series: [
      { label: chart.x.title, value: xValue },
      ...chart.series.map((one, index) => series(chart, one, index)),
    ],
  };
  const plot = new uPlot(options, chart.data, element);
  new ResizeObserver(() => plot.setSize(size())).observe(element);
}

for (const figure of document.querySelectorAll("figure")) {
  draw(figure.querySelector(".chart"), JSON.parse(figure.querySelector("script").textContent));
}
