// Draws a sweep as SVG: speed-up and abort rate against the thread count.

import * as echarts from "echarts";
import type { BenchmarkResult } from "../lib/mod.ts";

export interface SweepPoint extends BenchmarkResult {
  /** The time of `seq` over this one's. */
  speedUp: number;
  /** Aborts over starts, for an engine that has transactions. */
  abortRate?: number;
}

// Colours that stay apart with any colour vision (Okabe and Ito), and shapes for print.
const COLOURS = ["#555555", "#009e73", "#d55e00", "#0072b2", "#cc79a7", "#e69f00", "#56b4e9"];
const SYMBOLS = ["none", "diamond", "rect", "circle", "triangle"];

export function drawSweep(points: SweepPoint[], caption: string): string {
  const threads = [...new Set(points.map((point) => point.threads))].sort((a, b) => a - b);
  const engines = [...Map.groupBy(points, (point) => point.engine)];
  const lines = engines.flatMap(([name, own], index) => {
    const line = (panel: number, value: (point: SweepPoint) => number): object => ({
      type: "line",
      name,
      xAxisIndex: panel,
      yAxisIndex: panel,
      color: COLOURS[index % COLOURS.length],
      symbol: index === 0 ? SYMBOLS[0] : SYMBOLS[1 + (index - 1) % (SYMBOLS.length - 1)],
      symbolSize: 9,
      lineStyle: { type: name === "seq" ? "dashed" : "solid" },
      data: threads.map((count) => {
        const point = name === "seq" ? own[0] : own.find((point) => point.threads === count);
        return point && value(point);
      }),
    });
    const speedUp = line(0, (point) => point.speedUp);
    return own[0].transactions ? [speedUp, line(1, (point) => 100 * point.abortRate!)] : [speedUp];
  });

  const chart = echarts.init(null, null, { renderer: "svg", ssr: true, width: 880, height: 400 });
  chart.setOption({ ...frame(threads, caption), series: lines });
  const svg = chart.renderToSVGString();
  chart.dispose();
  return `${svg}\n`;
}

function frame(threads: number[], caption: string): object {
  const panels = [70, 510];
  const titles = ["Speed-up over seq (log scale)", "Aborts, as a share of starts"];
  return {
    animation: false,
    backgroundColor: "#ffffff",
    title: [
      ...titles.map((text, at) => ({
        text,
        left: panels[at],
        top: 8,
        textStyle: { fontSize: 15 },
      })),
      { text: caption, left: "center", bottom: 0, textStyle: { fontSize: 12, fontWeight: 400 } },
    ],
    legend: { bottom: 28 },
    grid: panels.map((left) => ({ left, width: 340, top: 50, bottom: 105 })),
    xAxis: panels.map((_, gridIndex) => ({
      gridIndex,
      type: "category",
      data: threads,
      name: "threads",
      nameLocation: "middle",
      nameGap: 26,
    })),
    yAxis: [
      {
        gridIndex: 0,
        type: "log",
        logBase: 2,
        splitNumber: 8,
        axisLabel: { formatter: "{value}×" },
      },
      { gridIndex: 1, type: "value", axisLabel: { formatter: "{value}%" } },
    ],
  };
}
