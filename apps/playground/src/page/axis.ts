import { extent, ticks } from "d3-array";
import { formatNumber } from "./format.js";

export interface Axis {
  label: string;
  isLogarithmic?: boolean;
  isReversed?: boolean;
}

/** An axis fitted to its data. */
export interface Scale {
  /** From 0 to 1 along the axis. Not finite for a value that it cannot show. */
  share(value: number): number;
  ticks: { share: number; label: string }[];
}

const MARGIN = 0.02;

function powerOfTen(exponent: number): string {
  if (exponent >= -3 && exponent < 6) return formatNumber(10 ** exponent);
  return `1e${formatNumber(exponent)}`;
}

export function fitScale(axis: Axis, values: number[], tickCount: number): Scale {
  const position = axis.isLogarithmic ? Math.log10 : Number;
  const [least = 0, most = 1] = extent(values.map(position).filter(Number.isFinite));
  const margin = MARGIN * (most - least) || Math.max(1, MARGIN * Math.abs(most));
  const [low, high] = [least - margin, most + margin];
  const shareAt = (at: number): number => (axis.isReversed ? high - at : at - low) / (high - low);
  const marks = axis.isLogarithmic
    ? ticks(low, high, Math.min(tickCount, Math.ceil(high - low))).filter(Number.isInteger)
    : ticks(low, high, tickCount);
  const labelOf = axis.isLogarithmic ? powerOfTen : formatNumber;
  return {
    share: (value) => shareAt(position(value)),
    ticks: marks.map((at) => ({ share: shareAt(at), label: labelOf(at) })),
  };
}
