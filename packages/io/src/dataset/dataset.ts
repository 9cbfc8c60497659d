import type { StoredOperator } from "@grpda/linalg";
import type { Format } from "../format.js";
import type { TableOptions } from "../table/options.js";
import type { Feature } from "../table/to-matrix.js";

export interface DatasetOptions extends Omit<TableOptions, "columns"> {
  /** The column to predict. By default the last; in a LIBSVM file, always the label. */
  target?: string;
  /** Told from the contents by default. */
  format?: Format;
}

/** What a model is fitted to. */
export interface Dataset {
  format: Format;
  X: StoredOperator;
  y: Float64Array;
  /** The name of the column that y came from. */
  target: string;
  /** For a target of two texts, or of TRUE and FALSE: what y = 0 and y = 1 stand for. */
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
  categories: { column: string; levels: string[] }[];
  /** How many columns the file had, if they had no names and so are known only by their places. */
  unnamedColumns?: number;
  /** What was skipped, dropped or assumed, in sentences to show to the user. */
  notes: string[];
}
