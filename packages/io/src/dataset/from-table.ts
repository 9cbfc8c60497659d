import { InputError } from "@grpda/linalg";
import type { Input } from "../input/bytes.js";
import { quoted, refuse } from "../input/refuse.js";
import { store } from "../matrix/source.js";
import type { Column } from "../table/column-reader.js";
import { columnFinder, isAmong, listed } from "../table/names.js";
import { parseTable, type Table } from "../table/read-table.js";
import { tableSource } from "../table/to-matrix.js";
import type { Dataset, DatasetOptions } from "./dataset.js";
import { featuresOf } from "./encode.js";
import { featureLookup } from "./feature-lookup.js";

function classesOf({ name, levels, isBoolean }: Column): string[] | undefined {
  if (isBoolean) return ["FALSE", "TRUE"];
  if (!levels || levels.length === 2) return levels;
  return refuse(
    `the target ${quoted(name)} must hold numbers, or two different texts, but it has ${levels.length}: ${listed(levels, 8)}`,
  );
}

function chooseTarget({ columns, notes }: Table, { target, ignore = [] }: DatasetOptions): Column {
  if (columns.length < 2) {
    const found = columns.length === 0 ? "no column" : `only the column ${quoted(columns[0].name)}`;
    refuse(
      `a fit needs a target and a feature, but there is ${found}; see --delimiter and --ignore`,
    );
  }
  if (target === undefined) {
    const last = columns[columns.length - 1];
    notes.push(
      `The target is the last column, ${quoted(last.name)}. Choose another with --target.`,
    );
    return last;
  }
  const names = columns.map(({ name }) => name);
  if (!names.includes(target) && isAmong(target, ignore)) {
    throw new InputError("ignore", `ignore names the target, ${quoted(target)}`);
  }
  return columns[columnFinder(names)(target, "target")];
}

export function datasetFromTable(input: Input, options: DatasetOptions): Dataset {
  const { target: wanted, ignore = [], categorical = [] } = options;
  const expected = [...(wanted === undefined ? [] : [wanted]), ...ignore, ...categorical];
  const table = parseTable(input, options, { expected });
  const { columns, notes } = table;
  if (!table.hasHeader) {
    notes.push("No header was found, so the columns are named V1, V2 and so on. See --header.");
  }
  if (table.rowNames && options.rowNames === undefined) {
    notes.push("The first column has no name, so it was dropped as row names. See --no-row-names.");
  }
  const target = chooseTarget(table, options);
  const classes = classesOf(target);
  const others = columns.filter((column) => column !== target);
  const features = others.flatMap((c) => featuresOf(c, isAmong(c.name, categorical), notes));
  if (features.length === 0) refuse(`no feature is left to fit with. ${notes.at(-1)}`);
  const used = new Set(features.map(({ column }) => column));
  const categories = others.flatMap(({ name, levels }) =>
    levels && used.has(name) ? [{ column: name, levels }] : [],
  );
  const X = store(tableSource(table, features));
  const y = target.values.slice();
  // The table's numbers move to a new object, which a minor collection frees before the fit needs
  // the room. As they are, they would wait for a full one.
  const { buffer } = target.values;
  structuredClone(buffer, { transfer: [buffer] });
  return {
    format: "table",
    X,
    y,
    target: target.name,
    classes,
    ...featureLookup(X.columns, (j) => features[j]),
    categories,
    unnamedColumns: table.hasHeader ? undefined : table.width,
    notes,
  };
}
