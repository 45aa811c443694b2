// Runs in the browser: draws each element that holds a `Plot` of plots.ts with uPlot.

/** @typedef {import("./plots.ts").Plot} Plot */

const HEIGHT = 260;
const COLOURS = ["#2b6cb0", "#dd6b20", "#2f855a", "#805ad5", "#c53030", "#0987a0"];
const POWERS = Array.from({ length: 13 }, (_, exponent) => 10 ** (exponent - 1));
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const exact = new Intl.NumberFormat("en");

/** @param {string} label @param {number} size */
function axis(label, size) {
  const rule = { stroke: "#e6e9ee", width: 1 };
  const font = "12px system-ui, sans-serif";
  const values = (_chart, ticks) => ticks.map((tick) => tick === null ? "" : compact.format(tick));
  return { label, size, values, font, labelFont: font, stroke: "#4a5568", grid: rule, ticks: rule };
}

/** Ticks at the powers of ten, and at 2 and 5 times them where there is room. */
function logarithmicTicks(_chart, _axis, least, most) {
  const factors = most / least > 1000 ? [1] : [1, 2, 5];
  return POWERS.flatMap((power) => factors.map((factor) => power * factor))
    .filter((tick) => tick >= least && tick <= most);
}

/** @param {Plot} plot */
function lineChart(plot) {
  const value = (_chart, number) => number === null ? "–" : exact.format(number);
  const series = plot.series.map(({ label }, index) => {
    const stroke = COLOURS[index % COLOURS.length];
    return { label, value, stroke, fill: `${stroke}1f`, width: 2 };
  });
  return {
    options: { series: [{ label: plot.xLabel, value }, ...series] },
    data: [plot.series[0].x, ...plot.series.map(({ y }) => y)],
  };
}

/** The name of the dot that is nearest to the pointer. @param {Plot} plot */
function nearestDot(chart, plot) {
  let best = { distance: 20, text: "" };
  for (const { x, y, names } of plot.series) {
    names.forEach((name, index) => {
      const distance = Math.hypot(
        chart.valToPos(x[index], "x") - chart.cursor.left,
        chart.valToPos(y[index], "y") - chart.cursor.top,
      );
      if (distance >= best.distance) return;
      best = { distance, text: `${name}: ${y[index]}x, ${x[index]}% GC` };
    });
  }
  return best.text;
}

/** @param {Plot} plot */
function dotChart(plot) {
  const series = plot.series.map(({ label, x, y, diameters }, index) => ({
    label,
    stroke: COLOURS[index],
    fill: `${COLOURS[index]}55`,
    paths(chart) {
      const { ctx } = chart;
      ctx.save();
      Object.assign(ctx, { strokeStyle: COLOURS[index], fillStyle: `${COLOURS[index]}55` });
      diameters.forEach((diameter, dot) => {
        const centre = [chart.valToPos(x[dot], "x", true), chart.valToPos(y[dot], "y", true)];
        ctx.beginPath();
        ctx.arc(...centre, diameter * uPlot.pxRatio / 2, 0, 2 * Math.PI);
        ctx.fill();
        ctx.stroke();
      });
      ctx.restore();
      return null;
    },
  }));
  const gc = plot.series.flatMap(({ x }) => x);
  const depths = plot.series.flatMap(({ y }) => y);
  const options = {
    mode: 2,
    series: [{}, ...series],
    legend: { live: false },
    cursor: { drag: { x: false }, points: { show: false } },
    scales: {
      x: { time: false, range: () => [Math.min(...gc) - 4, Math.max(...gc) + 4] },
      y: { distr: 3, range: () => [Math.min(...depths) / 2.5, Math.max(...depths) * 2.5] },
    },
    hooks: { setCursor: [(chart) => chart.over.title = nearestDot(chart, plot)] },
  };
  return { options, data: [null, ...plot.series.map(({ x, y }) => [x, y])] };
}

/** @param {NonNullable<Plot["marker"]>} marker */
function drawMarker(chart, marker) {
  const { ctx, bbox } = chart;
  const ratio = uPlot.pxRatio;
  const x = chart.valToPos(marker.x, "x", true);
  ctx.save();
  Object.assign(ctx, { fillStyle: COLOURS[1], textAlign: "left", textBaseline: "top" });
  ctx.fillRect(x - ratio, bbox.top, 2 * ratio, bbox.height);
  ctx.fillText(marker.label, x + 6 * ratio, bbox.top + 4 * ratio);
  ctx.restore();
}

/** @param {HTMLElement} element */
function draw(element) {
  /** @type {Plot} */
  const plot = JSON.parse(element.querySelector("script").textContent);
  const { options, data } = plot.kind === "dots" ? dotChart(plot) : lineChart(plot);
  const size = () => ({ width: element.clientWidth, height: HEIGHT });
  const wholeSteps = POWERS.slice(1).flatMap((ten) => [ten, 2 * ten, 5 * ten]);
  const ticks = plot.logarithmic ? { splits: logarithmicTicks, filter: (_chart, all) => all } : {};
  const settings = {
    ...size(),
    axes: [{ ...axis(plot.xLabel, 30), incrs: wholeSteps }, { ...axis(plot.yLabel, 50), ...ticks }],
    scales: { x: { time: false }, y: { distr: plot.logarithmic ? 3 : 1 } },
    hooks: { draw: plot.marker ? [(chart) => drawMarker(chart, plot.marker)] : [] },
    ...options,
  };
  const chart = new uPlot(settings, data, element);
  new ResizeObserver(() => chart.setSize(size())).observe(element);
}

document.querySelectorAll(".plot").forEach(draw);
