import {
  analyseSaddle,
  countEntries,
  type Entries,
  entriesOf,
  type SaddleSystem,
} from "@grpda/linalg/internal";
import type { Saddle } from "../problem/saddle.js";
import { type GraphForm, graphForm } from "./graph-form.js";
import { naturalUnits } from "./natural-units.js";
import { withoutNegligible } from "./negligible.js";

/** The most memory that the entries and the factor may take. */
const MAX_BYTES = 2 ** 30;
/** An entry of K is held several times over while the system is analysed. */
const BYTES_PER_ENTRY = 60;
/** A coordinate that has no bound within this distance counts as free. */
const FARTHEST_BOUND = 1e19;

/** The type of a coordinate: G is zero on it, holds it at one value, or does anything else. */
export const FREE = 0;
export const FIXED = 1;
export const GENERAL = 2;

/** What a graph shares with every other that has the same matrices. */
interface Analysis {
  readonly K: Entries;
  readonly P: Entries | undefined;
  readonly matrix: SaddleSystem;
  units: Float64Array | undefined;
}

/** A graph form with its matrices written out and analysed. */
export class Graph {
  readonly form: GraphForm;
  /** The number of coordinates of w. */
  readonly size: number;
  /** FREE, FIXED or GENERAL, for each coordinate. */
  readonly types: Uint8Array;
  readonly analysis: Analysis;
  readonly K: Entries;
  readonly P: Entries | undefined;
  readonly matrix: SaddleSystem;

  constructor(form: GraphForm, types: Uint8Array, analysis: Analysis) {
    this.form = form;
    this.size = types.length;
    this.types = types;
    this.analysis = analysis;
    this.K = analysis.K;
    this.P = analysis.P;
    this.matrix = analysis.matrix;
  }

  /** The natural units. They are computed on first use, since many graphs are never used. */
  get units(): Float64Array {
    this.analysis.units ??= naturalUnits(this.K, this.form.blocks);
    return this.analysis.units;
  }
}

/** The number of entries of K, or undefined if it is matrix-free or they would not fit. */
export function affordableEntries({ K }: Pick<Saddle, "K">): number | undefined {
  const count = countEntries(K);
  return count !== undefined && count * BYTES_PER_ENTRY <= MAX_BYTES ? count : undefined;
}

/**
 * Undefined if a factorisation would not fit or take more than `flops`, or if `mustStop` says so.
 *
 * @param earlier Its analysis is taken over if its matrices are the same.
 */
export function analyseGraph(
  saddle: Saddle,
  flops: number,
  earlier?: Graph,
  mustStop?: () => boolean,
): Graph | undefined {
  const form = graphForm(saddle);
  const entries = affordableEntries(form) === undefined ? undefined : entriesOf(form.K);
  if (!entries) return undefined;
  const K = withoutNegligible(entries);
  const P = form.P && entriesOf(form.P);
  const types = typesOf(form);
  const constantRows = constantRowsOf(form, types);
  const isKnown =
    earlier &&
    haveSameEntries(K, earlier.K) &&
    haveSameEntries(P, earlier.P) &&
    areEqual(form.curvature, earlier.form.curvature) &&
    areEqual(constantRows, constantRowsOf(earlier.form, earlier.types)) &&
    areEqual(form.blocks.starts, earlier.form.blocks.starts) &&
    areEqual(form.blocks.ends, earlier.form.blocks.ends);
  if (isKnown) return new Graph(form, types, earlier.analysis);
  const system = analyseSaddle({ K, P, constantRows }, { flops, bytes: MAX_BYTES, mustStop });
  const units = saddle.isInNaturalUnits ? new Float64Array(types.length).fill(1) : undefined;
  return system && new Graph(form, types, { K, P, matrix: system, units });
}

/** The rows on which all of f is quadratic. Their steps are infinite, and never change. */
function constantRowsOf({ K, curvature }: GraphForm, types: Uint8Array): Uint8Array {
  return types
    .subarray(K.columns)
    .map((type, i) => +(type === FREE && curvature[K.columns + i] > 0));
}

/**
 * Finds the types from the prox at far points: a free coordinate stays put under a huge step, and a
 * fixed one lands on the same value from both sides.
 */
function typesOf({ blocks, slope: { length } }: GraphForm): Uint8Array {
  const steps = new Float64Array(length);
  const probe = (at: number, step: number): Float64Array => {
    const v = new Float64Array(length).fill(at);
    blocks.prox(v, steps.fill(step), v);
    return v;
  };
  const [up, down] = [probe(FARTHEST_BOUND, 1e200), probe(-FARTHEST_BOUND, 1e200)];
  const [top, bottom] = [probe(1e150, 1e-200), probe(-1e150, 1e-200)];
  const types = new Uint8Array(length).fill(GENERAL);
  for (let j = 0; j < length; j++) {
    if (up[j] === FARTHEST_BOUND && down[j] === -FARTHEST_BOUND) types[j] = FREE;
    else if (top[j] === bottom[j]) types[j] = FIXED;
  }
  for (const [b, start] of blocks.starts.entries()) types.fill(GENERAL, start, blocks.ends[b]);
  return types;
}

function haveSameEntries(A: Entries | undefined, B: Entries | undefined): boolean {
  if (!A || !B) return A === B;
  return (
    A.columns === B.columns &&
    areEqual(A.starts, B.starts) &&
    areEqual(A.indices, B.indices) &&
    areEqual(A.values, B.values)
  );
}

function areEqual(u: ArrayLike<number>, v: ArrayLike<number>): boolean {
  if (u.length !== v.length) return false;
  for (let k = 0; k < u.length; k++) if (u[k] !== v[k]) return false;
  return true;
}
