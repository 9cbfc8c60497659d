import type { DatasetOptions } from "@grpda/io";
import type { RegressionLoss } from "@grpda/problems";
import { COLUMNS, type Field, IGNORE_FIELD, LAYOUT_FIELDS } from "../page/reading-options.js";

/** What the controls of the table's tab ask for. */
export interface TableSettings extends DatasetOptions {
  loss?: RegressionLoss;
  balanceClasses?: boolean;
}

const COLUMN = { isColumn: true, placeholder: "none" };

const MAIN: Field[] = [
  { name: "target", label: "Column to predict", ...COLUMN, placeholder: "the last" },
  {
    name: "loss",
    label: "Kind of model",
    placeholder: "to suit the column",
    choices: {
      "numbers (least squares)": "squared",
      "numbers with outliers (Huber)": "huber",
      "the median": "quantile",
      "counts (Poisson)": "poisson",
      "positive amounts (gamma)": "gamma",
      "amounts or zero (Tweedie)": "tweedie",
      "two classes (logistic)": "logistic",
      "several classes (multinomial)": "multinomial",
    },
  },
];

const CELLS: Field[] = [
  IGNORE_FIELD,
  { name: "categorical", label: "Columns of categories", ...COLUMNS },
  {
    name: "missing",
    label: "Missing cells",
    choices: { "leave out the row": "drop", refuse: "refuse" },
    placeholder: "fill in",
  },
  { name: "missingCodes", label: "Codes for missing", ...COLUMNS, placeholder: "-200, age=999" },
  {
    name: "dateOrder",
    label: "Order in dates",
    choices: { "day first": "dmy", "month first": "mdy", "year first": "ymd" },
    placeholder: "detect",
  },
  {
    name: "keepTotals",
    label: "Rows of totals",
    choices: { keep: true },
    placeholder: "leave out",
  },
];

const ROWS: Field[] = [
  { name: "sampleWeight", label: "Weight of a row", ...COLUMN },
  {
    name: "balanceClasses",
    label: "Classes count",
    choices: { equally: true },
    placeholder: "by their rows",
  },
  { name: "exposure", label: "Exposure", ...COLUMN },
  { name: "offset", label: "Offset", ...COLUMN },
  { name: "foldColumn", label: "Hold out whole groups of", ...COLUMN },
  {
    name: "forward",
    label: "Hold out rows",
    choices: { "forward in time": true },
    placeholder: "at random",
  },
];

/** The fields in each box of the form, by its selector. */
export const TABLE_FIELDS: Record<string, Field[]> = {
  ".main-options": MAIN,
  ".cell-options": CELLS,
  ".row-options": ROWS,
  ".file-options": [{ name: "sheet", label: "Sheet", placeholder: "detect" }, ...LAYOUT_FIELDS],
};
