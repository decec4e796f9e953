// Draws each figure of a page from the JSON that Chart.java put beside it.
"use strict";

const HEIGHT = 320;

const format = (value) => (value == null ? "" : String(Number(value.toPrecision(6))));

/** Draws the intervals of the series that are shown. One that a log axis cannot hold runs off it. */
function drawIntervals(plot, chart) {
  const { ctx, bbox } = plot;
  const pixel = devicePixelRatio;
  const up = (y) => (y == null ? bbox.top + bbox.height : plot.valToPos(y, "y", true));
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  for (const one of shown(plot, chart)) {
    ctx.fillStyle = one.colour;
    one.high?.forEach((high, i) => {
      if (high != null) {
        const x = plot.valToPos(chart.data[0][i], "x", true);
        const [top, bottom] = [up(high), up(one.low[i])];
        ctx.fillRect(x - pixel / 2, top, pixel, bottom - top);
        [top, bottom].forEach((end) => ctx.fillRect(x - 4 * pixel, end, 8 * pixel, pixel));
      }
    });
  }
  ctx.restore();
}

const shown = (plot, chart) => chart.series.filter((_, index) => plot.series[index + 1].show);
const fill = (one) => (one.hollow ? "#fff" : one.colour);

function series(one) {
  const common = { label: one.name, stroke: one.colour, width: 1.5, value: (_, y) => format(y) };
  return one.form === "scatter"
    ? { ...common, paths: () => null, points: { show: true, size: 6, fill: fill(one) } }
    : { ...common, dash: one.dashes.map((length) => 2 * length), points: { size: 7, fill: fill(one) } };
}

/** Returns a range of y that has room for the intervals too. */
function range(plot, chart, least, most) {
  const ends = shown(plot, chart).flatMap((one) => [...(one.low ?? []), ...(one.high ?? [])]);
  const all = [least, most, ...ends].filter((value) => value != null);
  const [low, high] = all.length > 0 ? [Math.min(...all), Math.max(...all)] : [1, 1];
  return chart.y.log ? uPlot.rangeLog(low, high, 10, false) : uPlot.rangeNum(low, high, 0.1, true);
}

function draw(element, chart) {
  const scale = (axis) => ({ time: false, distr: axis.log ? 3 : 1 });
  const axis = ({ title }) => ({ label: title, values: (_, values) => values.map(format) });
  const size = () => ({ width: element.clientWidth, height: HEIGHT });
  const options = {
    ...size(),
    scales: {
      x: scale(chart.x),
      y: { ...scale(chart.y), range: (plot, least, most) => range(plot, chart, least, most) },
    },
    axes: [axis(chart.x), { ...axis(chart.y), size: 64 }],
    series: [{ label: chart.x.title, value: (_, x) => format(x) }, ...chart.series.map(series)],
    legend: { markers: { fill: (_, index) => fill(chart.series[index - 1]) } },
    hooks: { draw: [(plot) => drawIntervals(plot, chart)] },
  };
  const plot = new uPlot(options, chart.data, element);
  new ResizeObserver(() => plot.setSize(size())).observe(element);
}

for (const element of document.querySelectorAll(".chart")) {
  draw(element, JSON.parse(element.nextElementSibling.textContent));
}
