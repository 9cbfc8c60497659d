import type { StoredOperator } from "@grpda/linalg";
import type { Input } from "../input/bytes.js";
import { refuse } from "../input/refuse.js";
import { store } from "../matrix/source.js";
import type { GappedColumn } from "../table/column-reader.js";
import { GappedTable } from "../table/gapped-table.js";
import { isAmong } from "../table/names.js";
import { noteOnTotal } from "../table/read-table.js";
import { type Dataset, type DatasetOptions, missingPolicy } from "./dataset.js";
import { Design } from "./design.js";
import { encode, isIdentifier, levelGaps, rareLevels } from "./encode.js";
import type { Encoding, Feature } from "./feature.js";
import { featureLookup } from "./feature-lookup.js";
import * as say from "./notes.js";
import { classesOf, findRoles, isEmpty, isJunk, ROLES, type Roles } from "./roles.js";
import { checkAmounts, groupsOf, leaveOutTotals, leaveOutUnusable, sortByTime } from "./rows.js";
import { countGaps, countLevels } from "./views.js";

function readTable(input: Input, options: DatasetOptions): GappedTable {
  const { ignore = [], categorical = [], derive, dateOrder, missingCodes } = options;
  const undated = ROLES.flatMap((role) => options[role] ?? []);
  const expected = [...undated, ...ignore, ...categorical];
  const table = new GappedTable(input, options, {
    expected,
    undated,
    derive,
    dateOrder,
    missingCodes,
  });
  if (!table.hasHeader) {
    table.notes.push(
      "No header was found, so the columns are named V1, V2 and so on. See --header.",
    );
  }
  // pandas and R number their rows, and nobody misses the numbers.
  if (table.rowNames?.some((name) => !/^\d+$/.test(name)) && options.rowNames === undefined) {
    table.notes.push(
      "The first column has no name, so it was dropped as row names. See --no-row-names.",
    );
  }
  if (!options.keepTotals) leaveOutTotals(table);
  if (!options.keepTotals) table.notes.push(...noteOnTotal(table));
  return table;
}

/** The columns that become features, once the rows that cannot be fitted are gone. */
function chooseFeatures(table: GappedTable, roles: Roles, options: DatasetOptions): GappedColumn[] {
  const { target, sampleWeight, offset, exposure, foldColumn } = roles;
  const { categorical = [], derive = false } = options;
  const policy = missingPolicy(options);
  const needed = [target, sampleWeight, offset, exposure].filter((column) => column !== undefined);
  if (policy === "impute") leaveOutUnusable(table, needed);
  checkAmounts(table, roles);
  const others = table.columns.filter(
    (one) => one !== foldColumn && !needed.includes(one) && !isJunk(one),
  );
  const empty = others.filter(isEmpty).map(({ name }) => name);
  if (empty.length > 0)
    table.notes.push(`Left out ${say.someColumns(empty)}: every cell is missing.`);
  const filled = others.filter((column) => !isEmpty(column));
  const identifiers = new Set(
    filled.filter((one) => isIdentifier(one, derive) && !isAmong(one.name, categorical)),
  );
  table.notes.push(...say.noteOnIdentifiers([...identifiers]));
  const used = filled.filter((column) => !identifiers.has(column));
  if (used.length === 0)
    refuse(`no feature is left to fit with. ${table.notes.at(-1) ?? ""}`.trim());
  const costly = new Set([...needed, ...used]);
  if (policy === "refuse") table.refuseGaps(table.columns.filter((column) => costly.has(column)));
  if (policy === "drop") table.dropGaps([...costly]);
  return used;
}

/** X as it would be if the fills and the pools had been learnt from some of the rows alone. */
function preparer(
  table: { rows: number; columns: GappedColumn[] },
  encoding: Encoding,
  sampleWeights: Float64Array | undefined,
): (trainingRows: ArrayLike<number>) => StoredOperator {
  const columns = new Map(table.columns.map((column) => [column.name, column]));
  return (trainingRows) => {
    const weights = new Float64Array(table.rows);
    for (const i of Array.from(trainingRows)) weights[i] = sampleWeights?.[i] ?? 1;
    const categories = encoding.categories.map((category) => {
      const { levels, rare, column } = category;
      const codes = columns.get(column)?.values;
      if (!rare || !codes) return category;
      const counts = countLevels({
        levels,
        values: Float64Array.from(trainingRows, (i) => codes[i]),
      });
      return { ...category, rare: [...rare, ...rareLevels(levels, counts)] };
    });
    const design = new Design(table, { ...encoding, categories });
    return store(design.source(design.means(weights)));
  };
}

/**
 * The table's numbers move to a new object, which a minor collection frees before the fit needs the
 * room. As they are, they would wait for a full one.
 */
function release({ values: { buffer } }: GappedColumn): void {
  structuredClone(buffer, { transfer: [buffer] });
}

export function datasetFromTable(input: Input, options: DatasetOptions): Dataset {
  const { categorical = [], derive = false, missingCodes = [] } = options;
  const table = readTable(input, options);
  const roles = findRoles(table, options);
  const columns = chooseFeatures(table, roles, options);
  const { target, foldColumn, exposure } = roles;
  const classes = classesOf(target);
  const gapNotes = say.notesOnGaps(table, columns);
  const dated = columns.find(({ dates }) => dates && dates.reading !== "time");
  const time = roles.timeColumn ?? (options.forward && !foldColumn ? dated : undefined);
  if (time) sortByTime(table, time);
  columns.forEach(levelGaps);
  const gapped = new Set(columns.filter((column) => countGaps(column) > 0).map(({ name }) => name));

  const encoding = encode(columns, ({ name }) => derive && !isAmong(name, categorical));
  const notes = [
    ...table.notes,
    ...gapNotes,
    ...say.notesOnText(encoding),
    ...say.noteOnLookalikes([target, ...columns]),
    ...say.noteOnDates(encoding),
    ...say.noteOnDateOrder(columns),
    ...say.noteOnCodes([target, ...columns]),
    ...say.noteOnLeaks(columns, target),
  ];
  const { rows, lines } = table;
  const sampleWeights = roles.sampleWeight?.values.slice();
  const design = new Design({ rows, columns }, encoding);
  const fills = design.means(sampleWeights);
  const { features, categories, dates } = encoding;
  const withFill = (j: number): Feature => ({ ...features[j], fill: fills[j] });
  const X = store(design.source(fills));
  const shift = exposure ?? roles.offset;
  const grouping = foldColumn ?? time;
  const offset = shift && {
    column: shift.name,
    isExposure: shift === exposure,
    fill: shift.values.reduce((mean, value) => mean + value / rows, 0),
  };
  const data: Dataset = {
    format: "table",
    X,
    y: target.values.slice(),
    target: target.name,
    classes,
    categories,
    unnamedColumns: table.hasHeader ? undefined : table.width,
    ...featureLookup(
      X.columns,
      (j) => (gapped.has(features[j].column) ? withFill(j) : features[j]),
      categories,
    ),
    preparation: { fills, dates, missingCodes, decimal: table.decimal, offset },
    sampleWeights,
    offset: exposure?.values.map(Math.log) ?? roles.offset?.values.slice(),
    foldGroups: grouping && groupsOf(grouping),
    lines,
    notes,
  };
  if (gapped.size > 0 || categories.some(({ rare }) => rare)) {
    return { ...data, prepare: preparer({ rows, columns }, encoding, sampleWeights) };
  }
  release(target);
  return data;
}
