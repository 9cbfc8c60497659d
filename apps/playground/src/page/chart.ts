import { type Axis, fitScale } from "./axis.js";

export interface Line {
  x: number[];
  y: number[];
  colour: string;
  width: number;
}

export interface Plot {
  /** For a screen reader. */
  description: string;
  x: Axis;
  y: Axis;
  /** Later lines lie over earlier ones. */
  lines: Line[];
  /** The x of a vertical rule. */
  mark?: number;
}

/** How many colours the style sheet has. Further series are grey. */
export const COLOUR_COUNT = 8;

export const seriesColour = (rank: number): string =>
  `var(--series-${rank < COLOUR_COUNT ? rank : "other"})`;

const [TOP, RIGHT, BOTTOM] = [26, 14, 40];
const CHARACTER_WIDTH = 7.5;

function shape(tag: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

const label = (text: string, x: number, y: number, anchor: string): SVGElement =>
  shape("text", { x, y, "text-anchor": anchor }, text);

function shapesOf(plot: Plot, width: number, height: number): SVGElement[] {
  const { lines, mark } = plot;
  const [xValues, yValues] = [lines.flatMap(({ x }) => x), lines.flatMap(({ y }) => y)];
  const x = fitScale(plot.x, xValues, width / 130);
  const y = fitScale(plot.y, yValues, height / 50);
  const left = 8 + CHARACTER_WIDTH * Math.max(2, ...y.ticks.map((tick) => tick.label.length));
  const [right, bottom] = [width - RIGHT, height - BOTTOM];
  const across = (share: number): number => left + share * (right - left);
  const up = (share: number): number => bottom - share * (bottom - TOP);
  const keptInside = (text: string, centre: number): number =>
    Math.min(centre, width - (CHARACTER_WIDTH * text.length) / 2);
  const rule = (share: number, kind: string): SVGElement =>
    shape("path", { class: kind, d: `M${across(share)} ${TOP}V${bottom}` });

  const curve = (line: Line): SVGElement => {
    const points = line.x
      .map((value, k) => [across(x.share(value)), up(y.share(line.y[k]))])
      .filter((point) => point.every(Number.isFinite))
      .map((point) => point.map((pixel) => pixel.toFixed(1)).join(" "));
    // The last stroke has no length: it shows a line of one point as a dot.
    const d = points.length > 0 ? `M${points.join("L")}h0` : "";
    const path = shape("path", { class: "line", d, "stroke-width": line.width });
    path.style.stroke = line.colour;
    return path;
  };
  return [
    ...x.ticks.flatMap((tick) => [
      rule(tick.share, "grid"),
      label(tick.label, keptInside(tick.label, across(tick.share)), bottom + 16, "middle"),
    ]),
    ...y.ticks.flatMap((tick) => [
      shape("path", { class: "grid", d: `M${left} ${up(tick.share)}H${right}` }),
      label(tick.label, left - 6, up(tick.share) + 4, "end"),
    ]),
    label(plot.x.label, (left + right) / 2, height - 4, "middle"),
    label(plot.y.label, 0, 12, "start"),
    ...lines.map(curve),
    ...(mark !== undefined && Number.isFinite(x.share(mark)) ? [rule(x.share(mark), "mark")] : []),
  ];
}

/** A line chart, drawn at its box's size in pixels so that its text is legible on a phone. */
export class Chart {
  private readonly svg = shape("svg", { role: "img" });
  private readonly box: HTMLElement;
  private plot: Plot | undefined;

  constructor(box: HTMLElement) {
    this.box = box;
    box.append(this.svg);
    new ResizeObserver(() => this.plot && this.draw(this.plot)).observe(box);
  }

  draw(plot: Plot): void {
    this.plot = plot;
    const { clientWidth, clientHeight } = this.box;
    if (clientWidth === 0) return;
    this.svg.setAttribute("aria-label", plot.description);
    this.svg.replaceChildren(...shapesOf(plot, clientWidth, clientHeight));
  }
}
