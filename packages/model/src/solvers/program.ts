import type { WarmSolveOptions } from "@grpda/core";
import { type LinearOperator, sparse, type Triplets } from "@grpda/linalg";
import { countEntries, type Entries, entriesOf } from "@grpda/linalg/internal";
import { linearProgram, quadraticProgram } from "@grpda/problems";
import { type Compiled, gather, type Numbers, type Placed, scatter } from "../compile/compiled.js";
import {
  entriesIn,
  type Form,
  hasSingleEntries,
  identityForm,
  stackForms,
} from "../compile/form.js";
import { operatorOf, productsIn } from "../compile/operators.js";
import { type Bounds, isBound, noMultipliers } from "./bounds.js";
import { type Outcome, type Route, withConstant } from "./route.js";

/** The solver of programs stores its matrix. Above this many entries, an operator is better left as it is. */
const MOST_ENTRIES = 2 ** 24;

const isQuadratic = ({ demand }: Placed): boolean =>
  demand.kind === "term" && (demand.atom.name === "sumSquares" || demand.atom.name === "quadratic");

const matrixOf = ({ demand }: Placed): LinearOperator | undefined =>
  demand.kind === "term" ? demand.atom.Q : undefined;

/** The route for a linear or quadratic program, if the model is one and its matrices have entries. */
export function programRoute(compiled: Compiled): Route | undefined {
  const { blocks, lowering } = compiled;
  if (!blocks.every((block) => block.demand.kind === "rows" || isQuadratic(block)))
    return undefined;
  const rows = blocks.filter((block) => !isQuadratic(block) && !isBound(block, lowering.columns));
  const squares = blocks.filter(isQuadratic);
  // Least squares within bounds is already g(x) + f(Kx), and would only grow.
  if (squares.length > 0 && rows.length === 0 && !squares.some(matrixOf)) return undefined;
  const indirect = squares.filter(({ form }) => !hasSingleEntries(form, lowering.columns));
  const forms = [...rows, ...indirect].map(({ form }) => form);
  // A form with no operator in it has its entries already.
  const stacked = forms.length > 0 ? stackForms(forms) : undefined;
  const K =
    stacked && productsIn(stacked, lowering).length > 0 ? operatorOf(stacked, lowering) : undefined;
  const fits = (A: LinearOperator | undefined): boolean =>
    !A || (countEntries(A) ?? Infinity) <= MOST_ENTRIES;
  if (!fits(K) || !squares.map(matrixOf).every(fits)) return undefined;
  return new ProgramRoute(compiled, rows, indirect, K ? formOf(entriesOf(K) as Entries) : stacked);
}

const formOf = ({ rows, starts, indices, values }: Entries): Form => ({
  rows,
  starts,
  columns: indices,
  values,
});

/** wᵢ·zᵀQz, where zᵢ is one entry of x, scaled and perhaps moved by the block's offset. */
interface Square {
  readonly block: Placed;
  readonly Q: Form;
  readonly form: Form;
  readonly hasOffset: boolean;
}

/** A model as a program. The argument of a square becomes a variable, unless it is one already. */
class ProgramRoute implements Route {
  readonly solver: Route["solver"];
  readonly layout: string;
  readonly boundBlocks: readonly Placed[];
  private readonly compiled: Compiled;
  private readonly rows: readonly Placed[];
  private readonly indirect: readonly Placed[];
  private readonly squares: Square[];
  private readonly columns: number;
  private readonly A: LinearOperator | undefined;

  /** @param matrix The entries of `rows`, and then of `indirect`. */
  constructor(
    compiled: Compiled,
    rows: readonly Placed[],
    indirect: readonly Placed[],
    matrix: Form | undefined,
  ) {
    const given = compiled.lowering.columns;
    this.compiled = compiled;
    this.rows = rows;
    this.indirect = indirect;
    this.boundBlocks = compiled.blocks.filter((block) => isBound(block, given));
    let columns = given;
    this.squares = compiled.blocks.filter(isQuadratic).map((block) => {
      const size = block.form.rows;
      const Q = matrixOf(block);
      const hasOffset = hasSingleEntries(block.form, given);
      const form = hasOffset ? block.form : identityForm(columns, size);
      if (!hasOffset) columns += size;
      return {
        block,
        Q: Q ? formOf(entriesOf(Q) as Entries) : identityForm(0, size),
        form,
        hasOffset,
      };
    });
    this.columns = columns;
    this.solver = this.squares.length > 0 ? "quadraticProgram" : "linearProgram";
    this.layout = `program ${columns} ${matrix?.rows}`;
    if (!matrix) return;
    const A = new TripletList(entriesIn(matrix) + columns - given);
    forEachEntry(matrix, (i, j, value) => A.add(i, j, value));
    for (let j = given; j < columns; j++) A.add(matrix.rows - columns + j, j, -1);
    this.A = sparse(A.finish(matrix.rows, columns));
  }

  solve(numbers: Numbers, bounds: Bounds, options: WarmSolveOptions): Outcome {
    const { A, columns, rows, indirect } = this;
    const extended = (values: Float64Array, fill: number, length = columns): Float64Array => {
      const longer = new Float64Array(length).fill(fill);
      longer.set(values);
      return longer;
    };
    const moved = gather(numbers.offsets, indirect).map((offset) => 0 - offset);
    const rowBounds = (limits: Float64Array): Float64Array => {
      const all = extended(gather(limits, rows), 0, A?.rows);
      all.set(moved, all.length - moved.length);
      return all;
    };
    const c = extended(numbers.cost, 0);
    const { Q, constant } = this.expandSquares(numbers, c);
    const program = {
      c,
      constant,
      lower: extended(bounds.lower, -Infinity),
      upper: extended(bounds.upper, Infinity),
      ...(A && { A, rowLower: rowBounds(numbers.lower), rowUpper: rowBounds(numbers.upper) }),
    };
    const settings = withConstant(options, numbers.constant);
    const result =
      this.solver === "linearProgram"
        ? linearProgram(program, settings)
        : quadraticProgram({ ...program, Q }, settings);

    const given = numbers.cost.length;
    const ray = result.status === "infeasible" ? result.ray : undefined;
    const force = result.reducedCosts.map((cost) => -cost);
    if (ray) A?.applyAdjoint(ray, force);
    const multipliers = noMultipliers(this.compiled);
    scatter(
      (ray ?? result.duals).map((dual) => -dual),
      rows,
      multipliers.rows,
    );
    for (let j = 0; j < given; j++) bounds.assign(j, force[j], multipliers);
    return {
      summary: result,
      objective: result.objective + numbers.constant,
      x: result.x.subarray(0, given),
      multipliers,
    };
  }

  /** Writes the squares as ½xᵀQx + constant, and adds their linear part to c. */
  private expandSquares(
    { offsets, weights }: Numbers,
    c: Float64Array,
  ): { Q: Triplets; constant: number } {
    const entries = new TripletList(this.squares.reduce((sum, { Q }) => sum + 2 * entriesIn(Q), 0));
    let constant = 0;
    for (const { block, Q, form, hasOffset } of this.squares) {
      const { columns, values: scales } = form;
      const offsetAt = (i: number): number => (hasOffset ? offsets[block.start + i] : 0);
      forEachEntry(Q, (i, j, entry) => {
        const value = weights[block.start] * entry;
        const curvature = value * scales[i] * scales[j];
        if (columns[i] === columns[j]) entries.add(columns[i], columns[i], 2 * curvature);
        else {
          entries.add(columns[i], columns[j], curvature);
          entries.add(columns[j], columns[i], curvature);
        }
        c[columns[i]] += value * scales[i] * offsetAt(j);
        c[columns[j]] += value * scales[j] * offsetAt(i);
        constant += value * offsetAt(i) * offsetAt(j);
      });
    }
    return { Q: entries.finish(this.columns, this.columns), constant };
  }
}

function forEachEntry(
  { rows, starts, columns, values }: Form,
  visit: (i: number, j: number, value: number) => void,
): void {
  for (let i = 0; i < rows; i++)
    for (let k = starts[i]; k < starts[i + 1]; k++) visit(i, columns[k], values[k]);
}

class TripletList {
  private readonly rowIndices: Int32Array;
  private readonly columnIndices: Int32Array;
  private readonly values: Float64Array;
  private count = 0;

  constructor(capacity: number) {
    this.rowIndices = new Int32Array(capacity);
    this.columnIndices = new Int32Array(capacity);
    this.values = new Float64Array(capacity);
  }

  add(row: number, column: number, value: number): void {
    this.rowIndices[this.count] = row;
    this.columnIndices[this.count] = column;
    this.values[this.count++] = value;
  }

  finish(rows: number, columns: number): Triplets {
    const lists = [this.rowIndices, this.columnIndices, this.values];
    const [rowIndices, columnIndices, values] = lists.map((list) => list.subarray(0, this.count));
    return { rows, columns, rowIndices, columnIndices, values };
  }
}
