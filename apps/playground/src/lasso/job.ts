import {
  type Dataset,
  type DatasetOptions,
  type Input,
  InputError,
  readDataset,
  readTable,
} from "@grpda/io";
import { type FittedModel, fitPath, type PathProgress, type PathResult } from "@grpda/problems";
import type { Outcome } from "../page/verdict.js";
import { readSource, type Source } from "../worker/read-source.js";
import { throttled } from "../worker/throttle.js";

/** One feature along the path. */
export interface Trace {
  name: string;
  /** One for each λ, in the units of the data. */
  coefficients: number[];
  /** Times a coefficient, this is the effect of one standard deviation. */
  deviation: number;
}

export interface LassoPath {
  outcome: Outcome;
  target: string;
  rows: number;
  features: number;
  steps: Pick<FittedModel, "lambda" | "nonzeros" | "explained" | "intercept">[];
  /** The features that are ever in the model, by their largest effect. */
  traces: Trace[];
  notes: string[];
}

/** The columns that could be predicted. */
export interface Targets {
  columns: string[];
}

const MOST_TRACES = 200;
const MOST_TARGETS = 2000;

/** The columns of a table that cannot be fitted as asked: another target may be all that it needs. */
function columnsOf(input: Input, { target: _target, ...options }: DatasetOptions): string[] {
  try {
    return readTable(input, options).columns.map(({ name }) => name);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function read(input: Input, options: DatasetOptions, report: (targets: Targets) => void): Dataset {
  try {
    const data = readDataset(input, options);
    const { format, X, feature, target } = data;
    const length = Math.min(X.columns, MOST_TARGETS);
    const others = Array.from({ length }, (_, j) => feature(j).column);
    report({ columns: format === "libsvm" ? [] : [...new Set([...others, target])] });
    return data;
  } catch (error) {
    report({ columns: columnsOf(input, options).slice(0, MOST_TARGETS) });
    throw error;
  }
}

function tracesOf({ featureName }: Dataset, { models, deviations }: PathResult): Trace[] {
  const peaks = deviations.map(
    (deviation, j) =>
      deviation *
      models.reduce((most, model) => Math.max(most, Math.abs(model.coefficients[j])), 0),
  );
  return [...peaks.keys()]
    .filter((j) => peaks[j] > 0)
    .sort((a, b) => peaks[b] - peaks[a])
    .map((j) => ({
      name: featureName(j),
      coefficients: models.map((model) => model.coefficients[j]),
      deviation: deviations[j],
    }));
}

export async function followPath(
  { source, options }: { source: Source; options: DatasetOptions },
  report: (update: Targets | PathProgress) => void,
): Promise<LassoPath> {
  const data = await readSource(source, (input) => read(input, options, report));
  const { X, y, target, classes, notes } = data;
  const path = fitPath(X, y, { onFit: throttled(report) });
  const { models, status, iterations, seconds } = path;
  const traces = tracesOf(data, path);
  if (classes) {
    notes.push(`The target was read as 0 for "${classes[0]}" and 1 for "${classes[1]}".`);
  }
  if (traces.length > MOST_TRACES) {
    notes.push(`Only the ${MOST_TRACES} features of largest effect are shown.`);
  }
  return {
    outcome: { status, iterations, seconds, backend: models.at(-1)?.backend },
    target,
    rows: X.rows,
    features: X.columns,
    steps: models.map(({ lambda, nonzeros, explained, intercept }) => ({
      lambda,
      nonzeros,
      explained,
      intercept,
    })),
    traces: traces.slice(0, MOST_TRACES),
    notes,
  };
}
