import { type BarChart, drawBars } from "./bars.js";
import { type Axis, fitScale, type Scale } from "./scale.js";
import { element, rounded, text } from "./svg.js";

export interface Series {
  name: string;
  x: number[];
  y: number[];
  /** Half the height of a band around the line. */
  spread?: number[];
  isDashed?: boolean;
}

/** A vertical line, with a label to its left (−1) or right (1). */
interface Mark {
  x: number;
  label: string;
  side: -1 | 1;
}

export interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  /** The first few get a colour and a place in the legend. The rest are grey, behind them. */
  series: Series[];
  marks?: Mark[];
}

const [WIDTH, HEIGHT] = [860, 400];
const [LEFT, RIGHT, TOP, BOTTOM] = [110, 640, 56, 340];
const LONGEST_NAME = 24;
const [INK, GREY, GRID] = ["#222", "#bbb", "#e8e8e8"];
/** Okabe and Ito's colours, which the colour-blind can tell apart, and a violet for their yellow. */
const COLOURS = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#000",
  "#7a4fbf",
];

function drawAxes(chart: Chart, x: Scale, y: Scale): string[] {
  const middle = { "text-anchor": "middle" };
  return [
    text(chart.title, LEFT, TOP - 30, { "font-size": 16, "font-weight": "bold" }),
    ...x.ticks.flatMap(({ value, label }) => [
      element("path", { d: `M${rounded(x.place(value))} ${TOP}V${BOTTOM}`, stroke: GRID }),
      text(label, x.place(value), BOTTOM + 18, middle),
    ]),
    ...y.ticks.flatMap(({ value, label }) => [
      element("path", { d: `M${LEFT} ${rounded(y.place(value))}H${RIGHT}`, stroke: GRID }),
      text(label, LEFT - 8, y.place(value) + 4, { "text-anchor": "end" }),
    ]),
    element("path", { d: `M${LEFT} ${TOP}V${BOTTOM}H${RIGHT}`, stroke: INK, fill: "none" }),
    text(chart.x.label, (LEFT + RIGHT) / 2, BOTTOM + 42, middle),
    text(chart.y.label, -(TOP + BOTTOM) / 2, 20, { ...middle, transform: "rotate(-90)" }),
  ];
}

const bandEdge = ({ y, spread }: Series, side: number): number[] =>
  y.map((value, k) => value + side * (spread?.[k] ?? 0));

const strokeOf = (series: Series, colour: string): Record<string, string | number | undefined> => ({
  fill: "none",
  stroke: colour,
  "stroke-width": colour === GREY ? 1 : 2,
  "stroke-linejoin": "round",
  "stroke-dasharray": series.isDashed ? "6 4" : undefined,
});

function drawSeries(series: Series, colour: string, x: Scale, y: Scale): string[] {
  const pixels = (heights: number[]): number[][] =>
    heights
      .map((height, k) => [rounded(x.place(series.x[k])), rounded(y.place(height))])
      .filter((pixel) => pixel.every(Number.isFinite));
  const line = pixels(series.y);
  const drawn = [element("polyline", { points: line.join(" "), ...strokeOf(series, colour) })];
  if (line.length === 1) {
    drawn.push(element("circle", { cx: line[0][0], cy: line[0][1], r: 3, fill: colour }));
  }
  if (series.spread) {
    const outline = [...pixels(bandEdge(series, 1)), ...pixels(bandEdge(series, -1)).reverse()];
    drawn.push(element("polygon", { points: outline.join(" "), fill: colour, opacity: 0.2 }));
  }
  return drawn;
}

function drawLegendEntry(series: Series, colour: string, index: number): string[] {
  const letters = [...series.name];
  const name = letters.slice(0, LONGEST_NAME).join("") + (letters.length > LONGEST_NAME ? "…" : "");
  const height = TOP + 10 + 20 * index;
  return [
    element("path", { d: `M${RIGHT + 14} ${height}h18`, ...strokeOf(series, colour) }),
    text(name, RIGHT + 38, height + 4),
  ];
}

function drawMark({ label, side }: Mark, at: number): string[] {
  return [
    element("path", {
      d: `M${rounded(at)} ${TOP - 16}V${BOTTOM}`,
      stroke: INK,
      "stroke-dasharray": "2 3",
    }),
    text(label, at + 4 * side, TOP - 6, { "text-anchor": side > 0 ? "start" : "end" }),
  ];
}

function drawChart(chart: Chart): string[] {
  const { series, marks = [] } = chart;
  const across = [...series.flatMap((one) => one.x), ...marks.map((mark) => mark.x)];
  const heights = series.flatMap((one) => [...bandEdge(one, -1), ...bandEdge(one, 1)]);
  const x = fitScale(chart.x, across, LEFT, RIGHT);
  const y = fitScale(chart.y, heights, BOTTOM, TOP);
  return [
    ...drawAxes(chart, x, y),
    ...series.slice(COLOURS.length).flatMap((one) => drawSeries(one, GREY, x, y)),
    ...series
      .slice(0, COLOURS.length)
      .flatMap((one, index) => [
        ...drawSeries(one, COLOURS[index], x, y),
        ...drawLegendEntry(one, COLOURS[index], index),
      ]),
    ...marks
      .filter((mark) => Number.isFinite(x.place(mark.x)))
      .flatMap((mark) => drawMark(mark, x.place(mark.x))),
  ];
}

/** Charts, one below the other, as an SVG document. */
export function drawCharts(charts: (Chart | BarChart)[]): string {
  const size = { width: WIDTH, height: HEIGHT * charts.length };
  const panels = charts.map((chart, index) =>
    element(
      "g",
      { transform: `translate(0 ${HEIGHT * index})` },
      "bars" in chart ? drawBars(chart) : drawChart(chart),
    ),
  );
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    viewBox: `0 0 ${size.width} ${size.height}`,
    ...size,
    "font-family": "sans-serif",
    "font-size": 12,
    fill: INK,
  };
  return `${element("svg", attributes, [element("rect", { ...size, fill: "#fff" }), ...panels])}\n`;
}
