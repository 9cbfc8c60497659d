import {
  type Dataset,
  type Input,
  InputError,
  readColumnNames,
  readDataset,
  type SavedModel,
  toSavedModel,
} from "@grpda/io";
import {
  type CrossValidationResult,
  crossValidate,
  type FittedModel,
  type PathProgress,
  type RegressionLoss,
} from "@grpda/problems";
import type { Outcome } from "../page/verdict.js";
import { readSource, type Source } from "../worker/read-source.js";
import { throttled } from "../worker/throttle.js";
import type { TableSettings } from "./fields.js";

/** One coefficient along the path. */
export interface Trace {
  name: string;
  /** One for each λ, in the units of the data. */
  coefficients: number[];
  /** Times a coefficient, this is the effect of one standard deviation. */
  deviation: number;
}

/** The model at one λ. */
export interface Step extends Pick<FittedModel, "lambda" | "nonzeros" | "explained"> {
  /** Like `explained`, but on the rows held out. */
  heldOut: number;
  saved: SavedModel;
}

export interface TablePath extends Pick<CrossValidationResult, "accuracy" | "auc"> {
  outcome: Outcome;
  rows: number;
  /** How many coefficients a model could have. */
  size: number;
  steps: Step[];
  /** The step that predicted the rows held out best. */
  best: number;
  /** The coefficients that are ever in the model, by their effect at the best step. */
  traces: Trace[];
  notes: string[];
}

/** The columns that the controls can name. */
export interface Columns {
  columns: string[];
}

const MOST_TRACES = 200;
const MOST_COLUMNS = 2000;
/** So few values may be classes, or the names of the folds themselves. */
const FEW = 10;

function columnsOf(input: Input, settings: TableSettings): string[] {
  const { sheet, target, delimiter, header, skip, encoding } = settings;
  try {
    return readColumnNames(input, { sheet, target, delimiter, header, skip, encoding });
  } catch (error) {
    // The fit will say what is wrong.
    if (error instanceof InputError) return [];
    throw error;
  }
}

function usualLoss({ classes }: Dataset, { exposure }: TableSettings): RegressionLoss {
  if (classes) return classes.length > 2 ? "multinomial" : "logistic";
  return exposure ? "poisson" : "squared";
}

function checkLoss(
  loss: RegressionLoss,
  { classes = [], target }: Dataset,
  { exposure }: TableSettings,
): void {
  if (classes.length > 2 && loss !== "multinomial") {
    throw new InputError(
      "loss",
      `${JSON.stringify(target)} holds ${classes.length} different texts, so --loss must be for several classes`,
    );
  }
  if (exposure && !["poisson", "gamma", "tweedie"].includes(loss)) {
    throw new InputError("loss", "With an exposure, --loss must be for counts or amounts");
  }
}

function notesOnTarget({ y, classes }: Dataset, { loss, exposure }: TableSettings): string[] {
  if (classes && loss && loss !== "logistic" && loss !== "multinomial") {
    return [
      `The target was read as 0 for ${JSON.stringify(classes[0])} and 1 for ${JSON.stringify(classes[1])}.`,
    ];
  }
  const { size } = new Set(y);
  const areFew =
    size === 2 || (size > 2 && size <= FEW && y.length >= 5 * size && y.every(Number.isInteger));
  if (classes || loss || exposure || !areFew) return [];
  return [
    `The target has only ${size} values. To fit them as classes, use --loss ${size > 2 ? "multinomial" : "logistic"}.`,
  ];
}

function tracesOf(
  data: Dataset,
  models: FittedModel[],
  best: number,
  deviations: Float64Array,
): Trace[] {
  const { coefficients, labels } = models[best];
  const { columns } = data.X;
  const peaks = coefficients.map((_, k) =>
    models.reduce((most, model) => Math.max(most, Math.abs(model.coefficients[k])), 0),
  );
  const sizeOf = (sizes: Float64Array, k: number): number =>
    Math.abs(sizes[k]) * deviations[k % columns];
  return [...peaks.keys()]
    .filter((k) => peaks[k] > 0)
    .sort(
      (a, b) =>
        sizeOf(coefficients, b) - sizeOf(coefficients, a) || sizeOf(peaks, b) - sizeOf(peaks, a),
    )
    .slice(0, MOST_TRACES)
    .map((k) => {
      const label = labels?.[Math.floor(k / columns)];
      const owner = label === undefined ? "" : `${data.classes?.[label] ?? label}: `;
      return {
        name: owner + data.featureName(k % columns),
        coefficients: models.map((model) => model.coefficients[k]),
        deviation: deviations[k % columns],
      };
    });
}

export async function fitTable(
  { source, settings }: { source: Source; settings: TableSettings },
  report: (update: Columns | PathProgress) => void,
): Promise<TablePath> {
  const { loss: chosen, balanceClasses, ...options } = settings;
  const data = await readSource(source, (input) => {
    report({ columns: columnsOf(input, settings).slice(0, MOST_COLUMNS) });
    return readDataset(input, { ...options, derive: true });
  });
  const { X, y, sampleWeights, offset, foldGroups, prepare } = data;
  const loss = chosen ?? usualLoss(data, settings);
  checkLoss(loss, data, settings);
  const groups = new Set(foldGroups).size;
  const search = crossValidate(X, y, {
    ...{ loss, balanceClasses, sampleWeights, offset, foldGroups, prepare },
    folds: groups > 1 && groups <= FEW && !options.forward ? groups : undefined,
    forward: options.forward,
    onFit: throttled(report),
  });
  const { model, meanLoss, status, iterations, seconds, accuracy, auc } = search;
  const best = search.lambdas.indexOf(search.lambdaBest);
  const models = search.models.with(best, model);
  const steps = models.map((one, k) => {
    const { lambda, nonzeros, explained, objective, gap } = one;
    const training = { rows: X.rows, lambda, status: one.status, objective, gap };
    const heldOut =
      k === best ? search.explained : 1 - ((1 - search.explained) * meanLoss[k]) / meanLoss[best];
    return {
      lambda,
      nonzeros,
      explained,
      heldOut,
      saved: { ...toSavedModel(data, one), training },
    };
  });
  const traces = tracesOf(data, models, best, model.deviations);
  const cut =
    traces.length === MOST_TRACES
      ? [`The chart shows the ${MOST_TRACES} coefficients of largest effect.`]
      : [];
  return {
    outcome: { status, iterations, seconds, backend: model.backend },
    ...{ rows: X.rows, size: model.coefficients.length, steps, best, traces, accuracy, auc },
    notes: [...data.notes, ...notesOnTarget(data, settings), ...cut],
  };
}
