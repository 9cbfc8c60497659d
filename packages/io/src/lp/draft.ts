import { ByPair, checkRoomFor, Entries, noteOn } from "../mps/entries.js";
import type { ProgramModel } from "../mps/model.js";

export interface Variable {
  readonly name: string;
  readonly index: number;
  lower: number | undefined;
  upper: number | undefined;
  kind: "real" | "general" | "binary";
  /** Whether the objective or a constraint has it. */
  isUsed: boolean;
}

/** A sum, with like terms added up as they are read, so that its size is bounded by the limits. */
export class Expression {
  constant = 0;
  readonly terms: Map<Variable, number> = new Map();
  /** By the indices of two variables, the larger first. */
  products: ByPair | undefined;

  addTerm(x: Variable, value: number): void {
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
  readonly labels = new Set<string>();
  private readonly variables = new Map<string, Variable>();
  private readonly rows: { label: string | undefined; lower: number; upper: number }[] = [];
  private readonly entries = new Entries();

  constructor(allowsQ: boolean) {
    this.allowsQ = allowsQ;
  }

  has(name: string): boolean {
    return this.variables.has(name);
  }

  variable(name: string, isUsed = true): Variable {
    let variable = this.variables.get(name);
    if (!variable) {
      checkRoomFor("columns", this.variables);
      const index = this.variables.size;
      variable = { name, index, lower: undefined, upper: undefined, kind: "real", isUsed };
      this.variables.set(name, variable);
    }
    variable.isUsed ||= isUsed;
    return variable;
  }

  addRow(
    label: string | undefined,
    terms: Expression["terms"],
    lower: number,
    upper: number,
  ): void {
    checkRoomFor("rows", { size: this.rows.length });
    if (label !== undefined) this.labels.add(label);
    for (const [{ index }, value] of terms) this.entries.add(this.rows.length, index, value);
    this.rows.push({ label, lower, upper });
  }

  finish(): ProgramModel {
    const { rows, objective } = this;
    const columns = [...this.variables.values()];
    const isBinary = (x: Variable): boolean => x.kind === "binary";
    return {
      name: this.name,
      sense: this.sense,
      c: Float64Array.from(columns, (x) => objective.terms.get(x) ?? 0),
      constant: objective.constant,
      A: this.entries.toTriplets(rows.length, columns.length),
      rowLower: Float64Array.from(rows, ({ lower }) => lower),
      rowUpper: Float64Array.from(rows, ({ upper }) => upper),
      lower: Float64Array.from(columns, (x) => Math.max(x.lower ?? 0, isBinary(x) ? 0 : -Infinity)),
      upper: Float64Array.from(columns, (x) =>
        Math.min(x.upper ?? Infinity, isBinary(x) ? 1 : Infinity),
      ),
      rowNames: rows.map(({ label }, i) => label ?? this.freeLabel(i)),
      columnNames: columns.map(({ name }) => name),
      integerColumns: columns.filter(({ kind }) => kind !== "real").map(({ index }) => index),
      notes: [...this.notes, ...this.doubtsAbout(columns)],
      ...(objective.products && {
        Q: curvatureOf(objective.products).toTriplets(columns.length, columns.length),
      }),
    };
  }

  /** c1, c2 and so on, by the row's place, unless the file uses that name. */
  private freeLabel(i: number): string {
    let label = `c${i + 1}`;
    while (this.labels.has(label)) label += "_";
    return label;
  }

  /** The format declares nothing, so a slip of the hand makes a valid file with another meaning. */
  private doubtsAbout(columns: Variable[]): string[] {
    const namesOf = (test: (x: Variable) => boolean): string[] =>
      columns.filter(test).map(({ name }) => name);
    return [
      ...noteOn(
        "Variables that are in no constraint, nor in the objective",
        namesOf((x) => !x.isUsed),
      ),
      ...noteOn(
        "The lower bound stays 0 under a negative upper bound, unless the file gives another",
        namesOf((x) => x.lower === undefined && (x.upper ?? 0) < 0),
      ),
      ...noteOn(
        "A slash is part of a name, and does not divide",
        namesOf(({ name }) => /.\/[\d.]+$/.test(name)),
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
