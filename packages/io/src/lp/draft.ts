import { checkLimit, limits } from "../limits.js";
import { ByPair, Entries, noteOn } from "../mps/entries.js";
import { indicesWhere, Names, Numbers, tabulate } from "../mps/listed.js";
import type { ProgramModel } from "../mps/model.js";

/** The kinds of integer variable. One that is listed as both is binary. */
const KINDS = { general: 1, binary: 2 };

/** A sum, with like terms added up as they are read, so that its size is bounded by the limits. */
export class Expression {
  constant = 0;
  /** By the index of the variable. */
  readonly terms: Map<number, number> = new Map();
  /** By the indices of two variables, the larger first. */
  products: ByPair | undefined;

  addTerm(x: number, value: number): void {
    this.terms.set(x, (this.terms.get(x) ?? 0) + value);
  }

  addProduct(first: number, second: number, value: number): void {
    const [row, column] = [Math.max(first, second), Math.min(first, second)];
    this.products ??= new ByPair();
    this.products.set(row, column, (this.products.get(row, column) ?? 0) + value);
  }

  add({ constant, terms, products }: Expression, factor: number): void {
    this.constant += factor * constant;
    for (const [x, value] of terms) this.addTerm(x, factor * value);
    for (const [i, j, value] of products ?? []) this.addProduct(i, j, factor * value);
  }
}

/** The program, as far as it has been read. Variables are numbered as they first appear. */
export class Draft {
  name = "";
  sense: "min" | "max" = "min";
  objective: Expression = new Expression();
  readonly allowsQ: boolean;
  readonly notes = new Set<string>();
  private readonly variables = new Names("columns");
  private readonly lower = new Numbers();
  private readonly upper = new Numbers();
  private readonly kinds = new Numbers();
  /** 1 for a variable that the objective or a constraint has. */
  private readonly used = new Numbers();
  private rows = 0;
  private readonly labels = new Names("rows");
  /** The index of each row's label, if it has one. */
  private readonly rowLabels = new Numbers();
  private readonly rowLower = new Numbers();
  private readonly rowUpper = new Numbers();
  private readonly entries = new Entries();

  constructor(allowsQ: boolean) {
    this.allowsQ = allowsQ;
  }

  has(name: string): boolean {
    return this.variables.find(name) !== undefined;
  }

  hasLabel(label: string): boolean {
    return this.labels.find(label) !== undefined;
  }

  /** The index of a variable that stands in the objective or a constraint. */
  use(name: string): number {
    const j = this.indexOf(name);
    this.used.set(j, 1);
    return j;
  }

  bound(name: string, { lower, upper }: { lower?: number; upper?: number }): void {
    const j = this.indexOf(name);
    if (lower !== undefined) this.lower.set(j, lower);
    if (upper !== undefined) this.upper.set(j, upper);
  }

  makeInteger(name: string, kind: keyof typeof KINDS): void {
    const j = this.indexOf(name);
    this.kinds.set(j, Math.max(KINDS[kind], this.kinds.get(j) ?? 0));
  }

  addRow(
    label: string | undefined,
    terms: Expression["terms"],
    lower: number,
    upper: number,
  ): void {
    const i = this.rows++;
    checkLimit(this.rows, limits.programNames, "the number of rows");
    if (label !== undefined) this.rowLabels.set(i, this.labels.add(label));
    for (const [j, value] of terms) this.entries.add(i, j, value);
    this.rowLower.set(i, lower);
    this.rowUpper.set(i, upper);
  }

  finish(): ProgramModel {
    const { rows, objective, lower, upper, kinds } = this;
    const columnNames = this.variables.toArray();
    const columns = columnNames.length;
    const labels = this.labels.toArray();
    const isBinary = (j: number): boolean => kinds.get(j) === KINDS.binary;
    return {
      name: this.name,
      sense: this.sense,
      c: tabulate(columns, (j) => objective.terms.get(j) ?? 0),
      constant: objective.constant,
      A: this.entries.toTriplets(rows, columns),
      rowLower: tabulate(rows, (i) => this.rowLower.get(i) ?? -Infinity),
      rowUpper: tabulate(rows, (i) => this.rowUpper.get(i) ?? Infinity),
      lower: tabulate(columns, (j) => Math.max(lower.get(j) ?? 0, isBinary(j) ? 0 : -Infinity)),
      upper: tabulate(columns, (j) =>
        Math.min(upper.get(j) ?? Infinity, isBinary(j) ? 1 : Infinity),
      ),
      rowNames: Array.from({ length: rows }, (_, i) => {
        const label = this.rowLabels.get(i);
        return label === undefined ? this.freeLabel(i) : labels[label];
      }),
      columnNames,
      integerColumns: indicesWhere(columns, (j) => kinds.get(j) !== undefined),
      notes: [...this.notes, ...this.doubtsAbout(columnNames)],
      ...(objective.products && {
        Q: curvatureOf(objective.products).toTriplets(columns, columns),
      }),
    };
  }

  private indexOf(name: string): number {
    return this.variables.find(name) ?? this.variables.add(name);
  }

  /** c1, c2 and so on, by the row's place, unless the file uses that name. */
  private freeLabel(i: number): string {
    let label = `c${i + 1}`;
    while (this.hasLabel(label)) label += "_";
    return label;
  }

  /** The format declares nothing, so a slip of the hand makes a valid file with another meaning. */
  private doubtsAbout(names: string[]): string[] {
    const { used, lower, upper } = this;
    return [
      ...noteOn(
        "Variables that are in no constraint, nor in the objective",
        names.filter((_, j) => !used.get(j)),
      ),
      ...noteOn(
        "The lower bound stays 0 under a negative upper bound, unless the file gives another",
        names.filter((_, j) => lower.get(j) === undefined && (upper.get(j) ?? 0) < 0),
      ),
      ...noteOn(
        "A slash is part of a name, and does not divide",
        names.filter((name) => /.\/[\d.]+$/.test(name)),
      ),
    ];
  }
}

/** In ½xᵀQx, a·x² is 2a on the diagonal, and a·xy is a on either side of it. */
function curvatureOf(products: ByPair): Entries {
  const entries = new Entries();
  for (const [i, j, value] of products) entries.addSymmetric(i, j, i === j ? 2 * value : value);
  return entries;
}
