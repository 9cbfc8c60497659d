import type { DateOrder, Reading } from "../dates/parse.js";

/** What settles an ambiguous table. Messages name each as the command's flag: --drop-missing. */
export interface LayoutOptions {
  /** The encoding of a file that has no byte-order mark, such as "windows-1251". */
  encoding?: string;
  /** One character, or " " for runs of white space. */
  delimiter?: string;
  /** The decimal mark. The other of the two may then separate thousands. */
  decimal?: "." | ",";
  /** Whether the first row holds the names of the columns. */
  header?: boolean;
  /** Whether the first column holds the names of the rows. By default it does if it has no name. */
  rowNames?: boolean;
  /** The number of lines above the table. */
  skip?: number;
}

export interface TableOptions extends LayoutOptions {
  /** Read only these columns, in this order. */
  columns?: string[];
  /** Leave these columns out. */
  ignore?: string[];
  /** Read these columns as text, whatever they hold. */
  categorical?: string[];
  /** Leave out the rows with a missing cell or a stray word, instead of throwing. */
  dropMissing?: boolean;
}

/** What a reader that is built on tables knows about the one that it wants. */
export interface Purpose {
  /** Names that the header should hold. */
  expected?: string[];
  /** Every row is needed, so messages do not offer to drop any. */
  isMatrix?: boolean;
  /** For each of the option `columns`, what a model has fixed about it. Neither means numbers. */
  fixed?: { levels?: string[]; isLoose?: boolean; dates?: { order?: Reading } }[];
  /** Bad cells will be dealt with, so an empty column and text below the table are no fault. */
  keepsGaps?: boolean;
  /** A row of empty cells is a row all the same, so that predictions stay beside their rows. */
  keepsEmptyRows?: boolean;
  /** Columns may be dates, or codes that are partly numbers, or have a unit in most cells. */
  derive?: boolean;
  /** Names of columns that are not to be read as dates. */
  undated?: string[];
  dateOrder?: DateOrder;
  /** The decimal mark of the file that a model was fitted to. */
  usualMark?: "." | ",";
  /** Cells that count as missing: "-200", or "age=999" for one column. */
  missingCodes?: string[];
}
