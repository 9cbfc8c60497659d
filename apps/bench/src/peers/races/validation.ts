import * as problems from "@grpda/problems";
import { timed } from "../../frame/timing.js";
import { times } from "../../instances/matrix.js";
import {
  factorInstance,
  type GlmLoss,
  glmInstance,
  inClasses,
  type RegressionInstance,
  TABLES,
  tableInstance,
} from "../../instances/regressions.js";
import type { Contender, Field } from "../race.js";
import { released } from "../rivals/release.js";
import type { ScriptedSolver } from "../rivals/rivals.js";
import { type Context, joined, ladder, ours, type Race, readData, type Work } from "../work.js";

const leastLoss = ({ meanLoss }: problems.CrossValidationResult): Float64Array =>
  Float64Array.of(Math.min(...meanLoss));

function table(context: Context, name: keyof typeof TABLES): RegressionInstance {
  return tableInstance(name, readData(context, `tables/${name}.csv.gz`));
}

/** An answer is the least held-out loss. The peer gets the folds and values of λ that our defaults take. */
function validationField({ rivals, threads }: Context, { X, y, loss }: RegressionInstance): Field {
  const exact = problems.crossValidate(X, y, { loss, searchTolerance: 1e-6 });
  const { folds, lambdas } = problems.crossValidate(X, y, { loss });
  rivals.share(X, { b: y, lambdas, folds });
  const peer: ScriptedSolver = {
    name: "cv.glmnet",
    package: "glmnet",
    key: loss === "squared" ? "gaussian" : loss === "logistic" ? "binomial" : loss,
    // From its default on: a looser threshold is not what its users run.
    values: ladder(1e-7, 0.1, 5),
    label: (value) => `thresh ${value.toExponential()}`,
  };
  const own = ours(
    threads,
    (limits) => problems.crossValidate(X, y, { loss, ...limits }),
    leastLoss,
  );
  return {
    contenders: [...own, rivals.contender(peer, threads)],
    accuracy: 2e-3,
    error: ([least]) => Math.abs(least / leastLoss(exact)[0] - 1),
  };
}

const GENERATED: readonly [GlmLoss, number, number][] = [
  ["logistic", 10_000, 60],
  ["poisson", 10_000, 60],
  ["multinomial", 10_000, 60],
  ["logistic", 100_000, 50],
  ["poisson", 100_000, 50],
];

export const VALIDATION: Work = {
  name: "validation",
  title: "Cross-validation with the defaults, to the same held-out loss",
  atLeast: 1,
  aim: 3,
  rules: { rounds: 3 },
  races: [
    ...(Object.keys(TABLES) as (keyof typeof TABLES)[]).map(
      (name): Race => ({
        name,
        setUp: (context) => validationField(context, table(context, name)),
      }),
    ),
    {
      name: "ames in 5 classes",
      setUp: (context) => validationField(context, inClasses(table(context, "ames"), 5)),
    },
    {
      name: "logistic 4000×81, of factors",
      setUp: (context) => validationField(context, factorInstance(4000, 4, 20)),
    },
    ...GENERATED.map(
      ([loss, rows, columns]): Race => ({
        name: `${loss} ${rows}×${columns}`,
        setUp: (context) => validationField(context, glmInstance(loss, rows, columns)),
      }),
    ),
  ],
};

function ridgeField({ rivals, threads }: Context): Field {
  const { X, y } = glmInstance("logistic", 100_000, 50);
  const options = { loss: "logistic", lambda: 1, l1Ratio: 0, standardize: false } as const;
  const objectiveAt = (answer: Float64Array): number => {
    const [w, intercept] = [answer.subarray(0, X.columns), answer[X.columns]];
    const losses = times(X, w).map((eta, i) =>
      Math.log1p(Math.exp((1 - 2 * y[i]) * (eta + intercept))),
    );
    return losses.reduce((a, b) => a + b) + w.reduce((total, entry) => total + entry ** 2 / 2, 0);
  };
  const answerOf = ({ coefficients, intercept }: problems.FitResult): Float64Array =>
    joined(coefficients, Float64Array.of(intercept));
  const least = objectiveAt(answerOf(problems.fit(X, y, { ...options, tolerance: 1e-11 })));
  rivals.share(X, { b: y });
  const peer: ScriptedSolver = {
    name: "scikit-learn LogisticRegression",
    package: "scikit-learn",
    key: "ridge_logistic",
    // From its default on.
    values: ladder(1e-4, 0.1, 5),
    label: (value) => `tol ${value.toExponential()}`,
  };
  const own = ours(threads, (limits) => problems.fit(X, y, { ...options, ...limits }), answerOf);
  return {
    contenders: [...own, rivals.contender(peer, threads)],
    accuracy: 1e-6,
    error: (answer) => objectiveAt(answer) / least - 1,
  };
}

export const RIDGE_LOGISTIC: Work = {
  name: "ridge",
  title: "One ridge logistic fit, to 1e-6",
  atLeast: 1,
  aim: 2,
  races: [{ name: "100000×50", setUp: ridgeField }],
};

async function medianField(context: Context): Promise<Field> {
  const before = await released<typeof problems>("problems");
  const { X, y } = table(context, "diamonds");
  const options = { loss: "quantile" } as const;
  const [reference] = leastLoss(problems.crossValidate(X, y, options));
  const run: Contender["settings"][number]["run"] = (timeLimit) => {
    const { value, seconds } = timed(() => before.crossValidate(X, y, { ...options, timeLimit }));
    return value.status === "optimal" ? { seconds, answer: leastLoss(value) } : undefined;
  };
  return {
    contenders: [
      ...ours(1, (limits) => problems.crossValidate(X, y, { ...options, ...limits }), leastLoss),
      { name: "the first release", role: "peer", settings: [{ label: "defaults", run }] },
    ],
    accuracy: 2e-3,
    error: ([least]) => Math.abs(least / reference - 1),
  };
}

export const MEDIAN_REGRESSION: Work = {
  name: "median",
  title: "Median regression, cross-validated",
  atLeast: 5,
  aim: 10,
  rules: { rounds: 1, timeLimit: 300 },
  races: [{ name: "diamonds", setUp: medianField }],
};
