import { checkNumber } from "@grpda/linalg/internal";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { Grpda } from "./grpda.js";
import { GrpdaL } from "./grpda-l.js";
import { Halpern } from "./halpern.js";
import type { MethodParameters, RestartableMethod } from "./method.js";
import { Pda } from "./pda.js";
import { PdaL } from "./pda-l.js";

export type MethodName =
  | "grpda"
  | "grpda-l"
  | "agrpda-l"
  | "grpda-l-strong"
  | "pda"
  | "pda-l"
  | "arrow-hurwicz"
  | "halpern";

const GOLDEN_RATIO = 1.618033988749895;
/** ψ₀, the real root of ψ³ = ψ + 1. */
const PLASTIC_NUMBER = 1.324717957244746;

/** A parameter's usual value and its proven range, which is open unless it includes `high`. */
interface Range {
  readonly usual: number;
  readonly low: number;
  readonly high: number;
  readonly includesHigh?: boolean;
}

interface Preset {
  readonly psi: Range;
  readonly slack: Range;
  readonly hasLinesearch: boolean;
  create(saddle: Saddle, start: Point, parameters: MethodParameters): RestartableMethod;
}

const FIXED_STEP = {
  psi: { usual: 1.618, low: 1, high: GOLDEN_RATIO, includesHigh: true },
  slack: { usual: 1, low: 0, high: 1, includesHigh: true },
  hasLinesearch: false,
};

const WITH_LINESEARCH = {
  psi: { usual: 1.5, low: 1, high: GOLDEN_RATIO },
  slack: { usual: 0.99, low: 0, high: 1 },
  hasLinesearch: true,
};

const STRONGLY_CONVEX: Preset = {
  psi: { usual: 1.5, low: PLASTIC_NUMBER, high: GOLDEN_RATIO },
  slack: { usual: 1, low: 0, high: 1, includesHigh: true },
  hasLinesearch: true,
  create: (...setting) => new GrpdaL(...setting),
};

export const METHODS: Readonly<Record<MethodName, Preset>> = {
  grpda: { ...FIXED_STEP, create: (...setting) => new Grpda(...setting) },
  "grpda-l": { ...WITH_LINESEARCH, create: (...setting) => new GrpdaL(...setting) },
  "agrpda-l": STRONGLY_CONVEX,
  "grpda-l-strong": STRONGLY_CONVEX,
  pda: { ...FIXED_STEP, create: (...setting) => new Pda(...setting, 1) },
  "pda-l": { ...WITH_LINESEARCH, create: (...setting) => new PdaL(...setting) },
  "arrow-hurwicz": { ...FIXED_STEP, create: (...setting) => new Pda(...setting, 0) },
  halpern: { ...FIXED_STEP, create: (...setting) => new Halpern(...setting) },
};

/** Refuses a parameter outside the range for which the method is proven to converge. */
export function checkParameters(name: MethodName, given: Partial<MethodParameters>): void {
  for (const parameter of ["psi", "slack"] as const) {
    const { low, high, includesHigh } = METHODS[name][parameter];
    const range = `in (${low}, ${high}${includesHigh ? "]" : ")"} for ${name}`;
    const isInRange = (v: number): boolean => v > low && (includesHigh ? v <= high : v < high);
    checkNumber(given[parameter], parameter, range, isInRange);
  }
  checkNumber(given.shrink, "shrink", "in (0, 1)", (v) => v > 0 && v < 1);
  for (const parameter of ["tau", "beta", "gamma"] as const) {
    checkNumber(given[parameter], parameter, "in (0, Infinity)", (v) => v > 0 && v < Infinity);
  }
}
