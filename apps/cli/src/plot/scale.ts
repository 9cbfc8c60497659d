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

/** Multiples of 1, 2 or 5 times a power of ten. */
function roundValues(low: number, high: number, leastStep: number): number[] {
  const rough = Math.max((high - low) / TICKS, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough * 0.8) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step);
}

function tickValues(axis: Axis, low: number, high: number): number[] {
  if (!axis.isLogarithmic) return roundValues(low, high, axis.isCount ? 1 : 0);
  if (high - low < 1) return roundValues(10 ** low, 10 ** high, 0);
  const powers = roundValues(Math.floor(low), high, 1).map((exponent) => 10 ** exponent);
  const values = high - low < 2.5 ? powers.flatMap((p) => [p, 2 * p, 5 * p]) : powers;
  return values.filter((value) => value >= 10 ** low && value <= 10 ** high);
}

function formatTick(value: number): string {
  const text = formatNumber(value, 10);
  return /0{6}/.test(text) ? Number(text).toExponential().replace("e+", "e") : text;
}

export function fitScale(axis: Axis, values: number[], from: number, to: number): Scale {
  const position = axis.isLogarithmic ? Math.log10 : (value: number): number => value;
  const positions = values.map(position).filter(Number.isFinite);
  const least = positions.reduce((a, b) => Math.min(a, b), positions[0] ?? 0);
  const most = positions.reduce((a, b) => Math.max(a, b), least);
  const isFlat = most - least <= 1e-9 * Math.abs(most);
  const margin = isFlat ? Math.max(1, MARGIN * Math.abs(most)) : MARGIN * (most - least);
  const [low, high] = [least - margin, most + margin];
  const [start, end] = axis.isReversed ? [to, from] : [from, to];
  return {
    place: (value) => start + ((position(value) - low) / (high - low)) * (end - start),
    ticks: tickValues(axis, low, high)
      .filter((value) => !axis.isCount || value >= 0)
      .map((value) => ({ value, label: formatTick(value) })),
  };
}
