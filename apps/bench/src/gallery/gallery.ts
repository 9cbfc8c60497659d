import type { Problem, Term } from "@grpda/core";
import { scaled } from "@grpda/linalg";
import { type ConvexFunction, precompose, scale } from "@grpda/prox";
import { Random } from "../instances/random.js";
import type { Instance, Model } from "./model.js";
import * as planning from "./models/planning.js";
import * as regression from "./models/regression.js";
import * as signals from "./models/signals.js";
import * as spectral from "./models/spectral.js";

/** Models that people bring to a general solver, with their optima at seed 1 and the usual size. */
export const GALLERY = {
  portfolio: { model: planning.portfolio, optimum: -0.05858656470248973 },
  mpc: { model: planning.control(4), optimum: 257.11342516770833 },
  "svm-primal": { model: regression.supportVectors, optimum: 288.3402864720746 },
  "trend-filter": { model: signals.trendFilter, optimum: 1.984293883109918 },
  "fused-lasso": { model: regression.fusedLasso, optimum: 2105.087338218927 },
  "graph-tv": { model: signals.graphVariation, optimum: 295.18779547583495 },
  isotonic: { model: regression.isotonic, optimum: 506.53921633306123 },
  nnls: { model: regression.unmixing, optimum: 0.02258949606638566 },
  dantzig: { model: regression.dantzig, optimum: 16.8764657250583 },
  "sqrt-lasso": { model: regression.squareRootLasso, optimum: 46.42377362776163 },
  "overlapping-groups": { model: regression.overlappingGroups, optimum: 999.5943453925672 },
  "robust-pca": { model: spectral.robustComponents, optimum: 876.4119158555623 },
  "graphical-lasso": { model: spectral.graphicalLasso, optimum: 54.35170883624619 },
  "nearest-correlation": { model: spectral.nearestCorrelation, optimum: 319.00422633421704 },
  "max-entropy": { model: planning.maximumEntropy, optimum: -6.6020632960046655 },
  "optimal-transport": { model: planning.transport, optimum: 0.013844359882191161 },
  "robust-lp": { model: planning.robustProgram, optimum: -7.75675418489016 },
  mri: { model: signals.magneticResonance, optimum: 1.248038287542132 },
} satisfies Record<string, { model: Model; optimum: number }>;

export type ModelName = keyof typeof GALLERY;
export const MODEL_NAMES = Object.keys(GALLERY) as ModelName[];
/** Clarabel cannot take these, so their optima are known for the usual data only. */
export const SPECTRAL: readonly ModelName[] = [
  "robust-pca",
  "graphical-lasso",
  "nearest-correlation",
];

export interface Variation {
  /** Default 1. */
  readonly seed?: number;
  /** Multiplies the dimensions. Default 1. */
  readonly size?: number;
  /** Multiplies x, divides the objective, and is moved between each K and its f. Default 1. */
  readonly unit?: number;
}

/** An instance in other units. Its measures and its conic form stay in the first ones. */
export interface Exhibit extends Instance {
  /** An answer of `problem`, in the first units. */
  restored(x: Float64Array): Float64Array;
  /** For other data than the usual, Clarabel finds it. */
  optimum(): number;
}

export function exhibit(
  name: ModelName,
  { seed = 1, size = 1, unit = 1 }: Variation = {},
): Exhibit {
  const { model, optimum } = GALLERY[name];
  const instance = model(new Random(seed), (usual) => Math.ceil(usual * size));
  const byClarabel = (): number => {
    const run = instance.conic?.().compile();
    const x = run?.(1e-12, 1e6) ?? run?.(1e-9, 1e6);
    if (!x) throw new Error(`Clarabel has no optimum for ${name}`);
    return instance.objective(Array.from(x));
  };
  return {
    ...instance,
    problem: (functions) =>
      unit === 1 ? instance.problem(functions) : inUnits(instance.problem(), unit),
    restored: (x) => x.map((t) => t / unit),
    optimum: seed === 1 && size === 1 ? () => optimum : byClarabel,
  };
}

/** The same problem for unit·x, with its objective over `unit`. Every second K keeps its entries. */
function inUnits(problem: Problem, unit: number): Problem {
  const converted = (h: ConvexFunction, factor: number): ConvexFunction =>
    scale(precompose(h, 1 / factor), 1 / unit);
  const terms = ("terms" in problem ? problem.terms : [problem]).map((term, k): Term => {
    if (!("f" in term)) throw new Error("The gallery gives each f directly");
    return k % 2 === 0
      ? { K: scaled(term.K, unit ** -2), f: converted(term.f, 1 / unit) }
      : { K: term.K, f: converted(term.f, unit) };
  });
  return { g: converted(problem.g, unit), terms };
}

/** Ten times the default tolerance, at which we run. */
export const ACCURACY = 1e-5;

/** The larger of the objective's relative error and the constraints' relative violation. */
export function errorOf(instance: Instance, optimum: number, answer: Float64Array): number {
  const x = Array.from(answer);
  return Math.max(Math.abs(instance.objective(x) / optimum - 1), instance.violation?.(x) ?? 0);
}
