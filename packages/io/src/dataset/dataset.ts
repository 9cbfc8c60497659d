import { InputError, type StoredOperator } from "@grpda/linalg";
import type { Format } from "../format.js";
import type { TableOptions } from "../table/options.js";
import type { Category, Feature } from "./feature.js";
import type { SavedModel } from "./model.js";

/** What fitting and predicting have in common in how they read a file. */
export interface RowOptions extends Omit<TableOptions, "columns" | "ignore" | "categorical"> {
  /** Told from the contents by default. */
  format?: Format;
  /** The sheet of a workbook: its name, or its place from 1. */
  sheet?: string | number;
  /** What becomes of a row with a missing cell or a stray word. `dropMissing` means "drop". */
  missing?: "impute" | "drop" | "refuse";
  /** Further cells that count as missing: "-200" in any column, or "age=999" in one. */
  missingCodes?: string[];
  /** The order of day, month and year in dates such as 03/04/05. Told from the dates by default. */
  dateOrder?: "dmy" | "mdy" | "ymd";
}

export interface DatasetOptions extends RowOptions, Omit<TableOptions, "columns"> {
  /** The column to predict. By default the last; in a LIBSVM file, always the label. */
  target?: string;
  /**
   * Turns dates into a trend and calendar features, and pools rare texts, as the command does.
   * Without it, every feature is a column of numbers, the indicator of a text or that of a gap.
   */
  derive?: boolean;
  /** Keeps a row that sums up the others. */
  keepTotals?: boolean;
  /** The column of {@link Dataset.sampleWeights}. */
  sampleWeight?: string;
  /** The column of {@link Dataset.offset}. */
  offset?: string;
  /** The column whose logarithm is {@link Dataset.offset}. */
  exposure?: string;
  /** The column of {@link Dataset.foldGroups}. It is no feature. */
  foldColumn?: string;
  /** Sorts the rows by this column of dates or numbers, to validate forward in time. */
  timeColumn?: string;
  /** Sorts the rows by the first column of dates, if there is one and `timeColumn` names none. */
  forward?: boolean;
}

export function missingPolicy({
  missing,
  dropMissing,
}: RowOptions): RowOptions["missing"] & string {
  if (!dropMissing) return missing ?? "impute";
  if (missing === undefined || missing === "drop") return "drop";
  throw new InputError("missing", `missing is "${missing}", which contradicts --drop-missing`);
}

/** What a model is fitted to. */
export interface Dataset {
  format: Format;
  X: StoredOperator;
  y: Float64Array;
  /** The name of the column that y came from. */
  target: string;
  /** For a target of texts, or of TRUE and FALSE: what y = 0, 1, … stand for. */
  classes?: string[];
  /** What column j of X is. It is a function because a sparse file may have millions. */
  feature(j: number): Feature;
  /** The name of column j of X: "area", or "district=North" for an indicator. */
  featureName(j: number): string;
  /**
   * The columns of X that a name stands for, in any letter case: all the indicators of "district",
   * or the one of "district=North". An unknown name throws, and lists the real ones.
   */
  findFeatures(name: string): number[];
  /** The texts of each column that became indicator columns. */
  categories: Category[];
  /** How many columns the file had, if they had no names and so are known only by their places. */
  unnamedColumns?: number;
  /** For `fit` and `crossValidate`, where the options name their columns. */
  sampleWeights?: Float64Array;
  offset?: Float64Array;
  /** For `crossValidate`: equal for the rows of one group, or of one time. */
  foldGroups?: Int32Array;
  /**
   * For `crossValidate`, where gaps were filled or texts pooled: X as it would be had that been
   * learnt from the training rows alone.
   */
  prepare?(trainingRows: ArrayLike<number>): StoredOperator;
  /** In a table, the line on which each row starts. */
  lines?: Uint32Array;
  /** What `toSavedModel` needs to treat new rows as these were: for one, each feature's mean. */
  preparation?: { fills: Float64Array } & Pick<
    SavedModel,
    "dates" | "missingCodes" | "decimal" | "offset"
  >;
  /** What was skipped, dropped or assumed, in sentences to show to the user. */
  notes: string[];
}
