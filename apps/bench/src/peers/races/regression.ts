import { readDataset } from "@grpda/io";
import { fitPath, lasso } from "@grpda/problems";
import { LASSO_NAMES, lassoInstance } from "../../instances/lasso.js";
import { type PlainMatrix, times, toPlain } from "../../instances/matrix.js";
import { lambdaMax, lassoLowerBound, lassoObjective } from "../../instances/measures.js";
import { standInName } from "../../instances/stand-ins.js";
import { randomMatrix, randomVector, type Size } from "../../kernels/matrices.js";
import type { Contender, Field } from "../race.js";
import type { ScriptedSolver } from "../rivals/rivals.js";
import { type Context, joined, ladder, ours, type Race, readData, type Work } from "../work.js";

interface Data {
  readonly K: PlainMatrix;
  readonly b: Float64Array;
}

const SOURCES: Readonly<Record<string, (context: Context) => Data>> = {
  ...Object.fromEntries(LASSO_NAMES.map((name) => [name, () => lassoInstance(name)])),
  leukemia: (context) => dataset(context, "leukemia.csv"),
  reuters: (context) => dataset(context, "reuters.libsvm"),
};

function dataset(context: Context, file: string): Data {
  const { X, y } = readDataset(readData(context, `regression/${file}`));
  return { K: toPlain(X), b: y };
}

export const LASSO: ScriptedSolver = {
  name: "scikit-learn Lasso",
  package: "scikit-learn",
  key: "coordinate_descent",
  values: ladder(1e-1, 10 ** -0.5, 27),
  label: (value) => `tol ${value.toExponential()}`,
};

const LARS: ScriptedSolver = {
  name: "scikit-learn LassoLars",
  package: "scikit-learn",
  key: "least_angle",
  values: [0],
  label: () => "exact",
};

const GLMNET: ScriptedSolver = {
  name: "glmnet",
  package: "glmnet",
  key: "direct",
  values: ladder(1e-4, 10 ** -0.5, 32),
  label: (value) => `thresh ${value.toExponential()}`,
};

/** A tiny λ is best reached by warm starts from λ_max. */
const GLMNET_WARM: ScriptedSolver = { ...GLMNET, name: "glmnet, down a path", key: "warm" };

/** As in the paper, it is told the objective at which to stop. */
function numpy(objective: number): ScriptedSolver {
  const key = "accelerated_golden_ratio";
  return {
    name: "NumPy AGRPDA-L",
    package: "NumPy",
    key,
    values: [objective],
    label: () => "knows F*",
  };
}

/** LARS takes no sparse matrix. */
function usualPeers({ K }: Data): ScriptedSolver[] {
  return [GLMNET, ...("data" in K ? [LARS] : []), LASSO];
}

/**
 * A lower bound on the optimum at each λ. The dual points come from our solver, but the bounds are
 * computed here and hold for any point: a poor one could fail a good answer, never pass a bad one.
 */
function lowerBounds(data: Data, lambdas: readonly number[], accuracy: number): number[] {
  let x0: Float64Array | undefined;
  return lambdas.map((lambda) => {
    const { x, y } = lasso(data.K, data.b, {
      lambda,
      x0,
      tolerance: Math.max(accuracy / 1e3, 3e-10),
    });
    x0 = x;
    return lassoLowerBound({ ...data, lambda }, y);
  });
}

/** An answer is the x of each λ, end to end. Its error is the largest relative excess of the objective. */
export function lassoField(
  { rivals, threads }: Context,
  data: Data,
  lambdas: readonly number[],
  accuracy: number,
  peers: (bounds: readonly number[]) => ScriptedSolver[],
): Field {
  const { K, b } = data;
  const bounds = lowerBounds(data, lambdas, accuracy);
  rivals.share(K, { b, lambdas });
  const excess = (answer: Float64Array, k: number): number => {
    const x = answer.subarray(k * K.columns, (k + 1) * K.columns);
    return 1 - bounds[k] / lassoObjective({ K, b, lambda: lambdas[k] }, x);
  };
  const others = peers(bounds).map((solver) => rivals.contender(solver, threads));
  return {
    contenders: [...library(data, lambdas, accuracy, threads), ...others],
    accuracy,
    error: (answer) => Math.max(...lambdas.map((_, k) => excess(answer, k))),
  };
}

function library(
  { K, b }: Data,
  lambdas: readonly number[],
  tolerance: number,
  threads: number,
): Contender[] {
  if (lambdas.length === 1) {
    const [lambda] = lambdas;
    return ours(
      threads,
      (limits) => lasso(K, b, { lambda, tolerance, ...limits }),
      ({ x }) => x,
    );
  }
  const options = { lambdas, tolerance, intercept: false, standardize: false };
  return ours(
    threads,
    (limits) => fitPath(K, b, { ...options, ...limits }),
    ({ models }) => joined(...models.map(({ coefficients }) => coefficients)),
  );
}

/** Of the shape and density of the public sets. */
const STAND_INS: Readonly<Record<string, Size>> = {
  leukemia: { rows: 72, columns: 7129 },
  reuters: { rows: 3299, columns: 8315, nonzeros: 137_000 },
};

/** Every hundredth column bears on b. */
function generated(size: Size): Data {
  const K = randomMatrix(size);
  const x = randomVector(size.columns, 3).map((entry, j) => (j % 100 === 0 ? entry : 0));
  const noise = randomVector(size.rows, 4);
  return { K, b: times(K, x).map((entry, i) => entry + 0.1 * noise[i]) };
}

function raceAt(source: string, name: string, ratios: readonly number[]): Race {
  const size = STAND_INS[source];
  return {
    name,
    isQuick: source === "leukemia",
    setUp: fieldAt(SOURCES[source], ratios),
    standIn: size && {
      name: name.replace(source, standInName(size)),
      setUp: fieldAt(() => generated(size), ratios),
    },
  };
}

function fieldAt(dataOf: (context: Context) => Data, ratios: readonly number[]): Race["setUp"] {
  return (context) => {
    const data = dataOf(context);
    const largest = lambdaMax(data);
    const lambdas = ratios.map((ratio) => ratio * largest);
    return lassoField(context, data, lambdas, 1e-6, () => usualPeers(data));
  };
}

export const PAPER_LASSO: Work = {
  name: "paper-lasso",
  title: "The paper's LASSO cases, certified to 1e-9",
  atLeast: 3,
  aim: 10,
  races: LASSO_NAMES.map((name) => ({
    name,
    setUp(context) {
      const data = lassoInstance(name);
      const peers = ([bound]: readonly number[]): ScriptedSolver[] => [
        numpy(bound * (1 + 0.99e-9)),
        LARS,
        GLMNET_WARM,
      ];
      return lassoField(context, data, [data.lambda], 1e-9, peers);
    },
  })),
};

export const SPARSE_LASSO: Work = {
  name: "lasso",
  title: "LASSO at 0.1 and 0.01 λ_max, to 1e-6",
  atLeast: 1,
  aim: 3,
  races: Object.keys(SOURCES).flatMap((source) =>
    [0.1, 0.01].map((ratio) => raceAt(source, `${source} at ${ratio}`, [ratio])),
  ),
};

const PATH = Array.from({ length: 100 }, (_, k) => 0.01 ** (k / 99));

export const LASSO_PATH: Work = {
  name: "path",
  title: "A path of 100 λ down to 0.01 λ_max, each to 1e-6",
  atLeast: 1,
  aim: 2,
  races: ["leukemia", "reuters"].map((source) => raceAt(source, source, PATH)),
};
