// Draws each figure of a page from the JSON that Chart.java put beside it.
"use strict";

const HEIGHT = 320;

const format = (value) => (value == null ? "" : String(Number(value.toPrecision(6))));

/** Moves a series of named things sideways, so that all of them fill most of a category's width. */
const shift = (chart, index) =>
  chart.categories.length > 0 ? (0.8 * (index + 0.5)) / chart.series.length - 0.4 : 0;

/** Draws what uPlot does not: bars, the points of named things, and intervals. */
function drawMarks(plot, chart) {
  const { ctx, bbox } = plot;
  const pixel = devicePixelRatio;
  const up = (y) => (y == null ? bbox.top + bbox.height : plot.valToPos(y, "y", true));
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.setLineDash([]);
  chart.series.forEach((one, index) => {
    chart.data[index + 1].forEach((y, i) => {
      if (y == null || !plot.series[index + 1].show) {
        return;
      }
      const x = plot.valToPos(chart.data[0][i] + shift(chart, index), "x", true);
      ctx.fillStyle = chart.colours[i] ?? one.colour;
      if (one.form === "bars") {
        const width = (0.75 * bbox.width) / (chart.categories.length * chart.series.length);
        ctx.fillRect(x - width / 2, up(y), width, up(chart.y.log ? null : 0) - up(y));
      } else if (chart.categories.length > 0) {
        ctx.fillRect(x - 4 * pixel, up(y) - 4 * pixel, 8 * pixel, 8 * pixel);
      }
      if (one.high?.[i] != null) {
        const [top, bottom] = [up(one.high[i]), up(one.low[i])];
        ctx.fillRect(x - pixel / 2, top, pixel, bottom - top);
        [top, bottom].forEach((end) => ctx.fillRect(x - 4 * pixel, end, 8 * pixel, pixel));
      }
    });
  });
  ctx.restore();
}

function series(chart, one) {
  const common = { label: one.name, stroke: one.colour, width: 1.5, value: (_, y) => format(y) };
  const fill = one.hollow ? "#fff" : one.colour;
  if (chart.categories.length > 0) {
    return { ...common, paths: () => null, points: { show: false } };
  }
  return one.form === "scatter"
    ? { ...common, paths: () => null, points: { show: true, size: 6, fill } }
    : { ...common, dash: one.dashes.map((length) => 2 * length), points: { size: 7, fill } };
}

/** Returns the range of y that has room for the bars and intervals of the series that are shown. */
function range(plot, chart, least, most) {
  const shown = chart.series.filter((_, index) => plot.series[index + 1].show);
  const ends = shown.flatMap((one) => [...(one.low ?? []), ...(one.high ?? [])]);
  const all = [least, most, ...ends].filter((value) => value != null);
  const [low, high] = all.length > 0 ? [Math.min(...all), Math.max(...all)] : [1, 1];
  if (chart.y.log) {
    return uPlot.rangeLog(low, high, 10, false);
  }
  return shown.some((one) => one.form === "bars")
    ? [1.05 * Math.min(low, 0), 1.05 * Math.max(high, 0) || 1]
    : uPlot.rangeNum(low, high, 0.1, true);
}

function draw(element, chart) {
  const scale = (axis) => ({ time: false, distr: axis.log ? 3 : 1 });
  const ticks = (_, values) => values.map(format);
  const scales = { x: scale(chart.x), y: scale(chart.y) };
  const xAxis = { label: chart.x.title, values: ticks };
  let xValue = (_, x) => format(x);
  const xs = chart.data[0];
  scales.y.range = (plot, least, most) => range(plot, chart, least, most);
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
    series: [{ label: chart.x.title, value: xValue }, ...chart.series.map((one) => series(chart, one))],
    hooks: { draw: [(plot) => drawMarks(plot, chart)] },
  };
  const plot = new uPlot(options, chart.data, element);
  new ResizeObserver(() => plot.setSize(size())).observe(element);
}

for (const figure of document.querySelectorAll("figure")) {
  draw(figure.querySelector(".chart"), JSON.parse(figure.querySelector("script").textContent));
}
