import { extent, ticks } from "d3-array";
import { formatNumber } from "../frame/terminal.js";

export interface Axis {
  label: string;
  isLogarithmic?: boolean;
  isReversed?: boolean;
  /** Ticks only at whole numbers. */
  isCount?: boolean;
}

/** An axis fitted to its data and laid between two pixels. */
export interface Scale {
  /** The pixel of a value, or a number that is not finite where the axis cannot show it. */
  place(value: number): number;
  ticks: { value: number; label: string }[];
}

const TICKS = 6;
const MARGIN = 0.03;

/** Where the range is short, round values would be fractions. */
const wholeTicks = (low: number, high: number): number[] =>
  ticks(low, high, TICKS).filter(Number.isInteger);

function tickValues(axis: Axis, low: number, high: number): number[] {
  if (axis.isCount) return wholeTicks(Math.max(low, 0), high);
  if (!axis.isLogarithmic) return ticks(low, high, TICKS);
  if (high - low < 1) return ticks(10 ** low, 10 ** high, TICKS);
  const powers = wholeTicks(Math.floor(low), high).map((exponent) => 10 ** exponent);
  const values = high - low < 2.5 ? powers.flatMap((p) => [p, 2 * p, 5 * p]) : powers;
  return values.filter((value) => value >= 10 ** low && value <= 10 ** high);
}

function formatTick(value: number): string {
  const text = formatNumber(value, 10);
  return /0{6}/.test(text) ? Number(text).toExponential().replace("e+", "e") : text;
}

export function fitScale(axis: Axis, values: number[], from: number, to: number): Scale {
  const position = axis.isLogarithmic ? Math.log10 : (value: number): number => value;
  const [least = 0, most = 0] = extent(values.map(position).filter(Number.isFinite));
  const isFlat = most - least <= 1e-9 * Math.abs(most);
  const margin = isFlat ? Math.max(1, MARGIN * Math.abs(most)) : MARGIN * (most - least);
  const [low, high] = [least - margin, most + margin];
  const [start, end] = axis.isReversed ? [to, from] : [from, to];
  return {
    place: (value) => start + ((position(value) - low) / (high - low)) * (end - start),
    ticks: tickValues(axis, low, high).map((value) => ({ value, label: formatTick(value) })),
  };
}
