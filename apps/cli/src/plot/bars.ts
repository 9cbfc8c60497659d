import { fitScale } from "./scale.js";
import { element, rounded, text } from "./svg.js";

export interface BarChart {
  title: string;
  /** What the length of a bar measures. */
  label: string;
  /** From the top down. Each has a note at its right, such as its exact value. */
  bars: { name: string; value: number; note: string }[];
}

/** As many as one panel holds. */
export const MOST_BARS = 20;
const [LEFT, RIGHT, TOP, BOTTOM] = [240, 740, 46, 340];
const LONGEST_NAME = 32;
const THICKEST = 28;
const [POSITIVE, NEGATIVE, INK, GRID] = ["#0072b2", "#d55e00", "#222", "#e8e8e8"];

function shortened(name: string): string {
  const letters = [...name];
  return letters.slice(0, LONGEST_NAME).join("") + (letters.length > LONGEST_NAME ? "…" : "");
}

export function drawBars({ title, label, bars }: BarChart): string[] {
  const x = fitScale({ label }, [0, ...bars.map(({ value }) => value)], LEFT, RIGHT);
  const pitch = (BOTTOM - TOP) / bars.length;
  const height = Math.min(0.75 * pitch, THICKEST);
  const upright = (value: number, stroke: string): string =>
    element("path", { d: `M${rounded(x.place(value))} ${TOP}V${BOTTOM}`, stroke });
  const middle = { "text-anchor": "middle" };
  return [
    text(title, 110, TOP - 20, { "font-size": 16, "font-weight": "bold" }),
    ...x.ticks.flatMap((tick) => [
      upright(tick.value, GRID),
      text(tick.label, x.place(tick.value), BOTTOM + 18, middle),
    ]),
    ...bars.flatMap(({ name, value, note }, k) => {
      const centre = TOP + (k + 0.5) * pitch;
      const [from, to] = [x.place(Math.min(0, value)), x.place(Math.max(0, value))];
      const fill = value < 0 ? NEGATIVE : POSITIVE;
      return [
        text(shortened(name), LEFT - 8, centre + 4, { "text-anchor": "end" }),
        element("rect", { x: from, y: centre - height / 2, width: to - from, height, fill }),
        text(note, RIGHT + 100, centre + 4, { "text-anchor": "end" }),
      ];
    }),
    upright(0, INK),
    text(label, (LEFT + RIGHT) / 2, BOTTOM + 42, middle),
  ];
}
