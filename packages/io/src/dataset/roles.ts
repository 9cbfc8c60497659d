import { InputError } from "@grpda/linalg";
import { quoted, refuse } from "../input/refuse.js";
import type { GappedColumn } from "../table/column-reader.js";
import type { GappedTable } from "../table/gapped-table.js";
import { columnFinder, isAmong, listed } from "../table/names.js";
import type { DatasetOptions } from "./dataset.js";
import { isIdentifier } from "./encode.js";
import { countGaps } from "./views.js";

const MOST_CLASSES = 1000;
/** The options that name a column which is then no feature. */
export const ROLES = ["target", "sampleWeight", "offset", "exposure", "foldColumn"] as const;
type Role = (typeof ROLES)[number];

export type Roles = Partial<Record<Role | "timeColumn", GappedColumn>> & { target: GappedColumn };

export const isEmpty = ({ values }: GappedColumn): boolean => values.every(Number.isNaN);

/** A column of leftover delimiters, as a file has that was saved with commas and with semicolons. */
export const isJunk = ({ name, levels }: GappedColumn): boolean =>
  [name, ...(levels ?? [])].every((text) => /^[,;|]+$/.test(text));

function lastColumn(candidates: GappedColumn[], notes: string[]): GappedColumn {
  const last = candidates.findLast((column) => !isEmpty(column) && !isJunk(column));
  if (!last) return refuse("no column is left to be the target");
  notes.push(`The target is the last column, ${quoted(last.name)}. Choose another with --target.`);
  return last;
}

/** The columns that the options single out. */
export function findRoles({ columns, notes }: GappedTable, options: DatasetOptions): Roles {
  if (columns.length < 2) {
    const found = columns.length === 0 ? "no column" : `only the column ${quoted(columns[0].name)}`;
    refuse(
      `a fit needs a target and a feature, but there is ${found}; see --delimiter and --ignore`,
    );
  }
  if (options.offset !== undefined && options.exposure !== undefined) {
    throw new InputError("exposure", "exposure cannot be used with --offset: its logarithm is one");
  }
  const names = columns.map(({ name }) => name);
  const find = columnFinder(names);
  const roles: Partial<Roles> = {};
  for (const role of [...ROLES, "timeColumn"] as const) {
    const name = options[role];
    if (name === undefined) continue;
    if (!names.includes(name) && isAmong(name, options.ignore ?? [])) {
      const what = role === "target" ? "the target" : "a column that is needed";
      throw new InputError("ignore", `ignore names ${what}, ${quoted(name)}`);
    }
    const column = columns[find(name, role)];
    if (column === roles.target)
      throw new InputError(role, `${role} names the target, ${quoted(name)}`);
    if (column.isOverfull) {
      throw new InputError(
        role,
        `${role} names ${quoted(name)}, which has over a million different texts`,
      );
    }
    if (column.levels && role !== "target" && role !== "foldColumn") {
      const kind = role === "timeColumn" ? "dates or numbers" : "numbers";
      const held = listed(column.levels, 4);
      throw new InputError(
        role,
        `${role} must name a column of ${kind}, but ${quoted(name)} holds ${held}`,
      );
    }
    roles[role] = column;
  }
  const taken = Object.values(roles);
  const target =
    roles.target ??
    lastColumn(
      columns.filter((one) => !taken.includes(one)),
      notes,
    );
  if (isEmpty(target)) refuse(`the target ${quoted(target.name)} is missing in every row`);
  if (target.dates) {
    refuse(`the target ${quoted(target.name)} holds dates; choose another with --target`);
  }
  return { ...roles, target };
}

/** What the numbers 0, 1, … of a target stand for. */
export function classesOf(target: GappedColumn): string[] | undefined {
  const { name, levels, isBoolean, values } = target;
  if (isBoolean) return ["FALSE", "TRUE"];
  if (!levels) return undefined;
  const subject = `the target ${quoted(name)} must hold numbers or classes`;
  if (levels.length < 2) refuse(`${subject}, but it has only ${listed(levels)}`);
  if (levels.length > MOST_CLASSES || isIdentifier(target, false)) {
    refuse(
      `${subject}, but it has ${levels.length} different texts in ${values.length - countGaps(target)} rows: ${listed(levels, 6)}; choose another with --target`,
    );
  }
  return levels;
}
