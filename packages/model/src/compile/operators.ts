import {
  blockDiagonal,
  dense,
  diagonal,
  horizontalStack,
  identity,
  type LinearOperator,
  product,
  scaled,
  sparse,
  sum,
} from "@grpda/linalg";
import { commonValue, entriesIn, type Form, isDiagonal, stackForms } from "./form.js";
import type { Lowering, Product } from "./lowering.js";

/** The share of nonzeros above which the dense kernels are faster than the sparse ones. */
const DENSE_SHARE = 1 / 3;

/** The operator of a form. Where the form is just a user's operator on all of x, it is that object. */
export function operatorOf(form: Form, lowering: Lowering): LinearOperator {
  const { columns } = lowering;
  const products = productsIn(form, lowering);
  if (products.length === 0) return matrixOf(form, 0, columns);
  return sideBySide(form, products, columns) ?? throughProducts(form, products, lowering);
}

/** The operators kept whole that a form refers to, in the order of their columns. */
export function productsIn(form: Form, { columns, products }: Lowering): Product[] {
  if (products.length === 0) return [];
  const found = new Set<Product>();
  let last = products[0];
  for (let k = 0; k < entriesIn(form); k++) {
    const column = form.columns[k];
    if (column < columns) continue;
    if (column < last.start || column >= last.start + last.K.rows)
      last = productAt(column, products);
    found.add(last);
  }
  return [...found].sort((a, b) => a.start - b.start);
}

function productAt(column: number, products: readonly Product[]): Product {
  let [low, high] = [0, products.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (products[middle].start <= column) low = middle;
    else high = middle - 1;
  }
  return products[low];
}

/**
 * [A B …], if each operator has a run of x to itself, as in Ax + By + z. This keeps the norms of
 * the rows and columns, by which the solver scales a problem.
 */
function sideBySide(
  form: Form,
  products: readonly Product[],
  columns: number,
): LinearOperator | undefined {
  // Each costs a pass over the form.
  const isFew = products.length ** 2 <= form.rows;
  if (!isFew || !products.every(({ operand }) => isDiagonal(operand, columns))) return undefined;
  const blocks: LinearOperator[] = [];
  let end = 0;
  for (const { K, operand, start } of products.toSorted(
    (a, b) => a.operand.columns[0] - b.operand.columns[0],
  )) {
    const first = operand.columns[0];
    if (first < end || entriesIn(columnsOf(form, first, first + K.columns)) > 0) return undefined;
    if (first > end) blocks.push(matrixOf(columnsOf(form, end, first), end, first));
    const outer = matrixOf(columnsOf(form, start, start + K.rows), start, start + K.rows);
    blocks.push(chain([outer, K, matrixOf(operand, first, first + K.columns)]));
    end = first + K.columns;
  }
  if (end < columns) blocks.push(matrixOf(columnsOf(form, end, columns), end, columns));
  return blocks.length === 1 ? blocks[0] : horizontalStack(blocks);
}

/** S + T·diag(K₁, K₂, …)·U, which applies each operator once however many rows use it. */
function throughProducts(
  form: Form,
  products: readonly Product[],
  lowering: Lowering,
): LinearOperator {
  const places = new Map<Product, number>();
  let width = 0;
  for (const kept of products) {
    places.set(kept, width);
    width += kept.K.rows;
  }
  const outer = columnsOf(form, lowering.columns, Infinity);
  const renumbered = Array.from(outer.columns, (column) => {
    const kept = productAt(column, products);
    return (places.get(kept) as number) + column - kept.start;
  });
  const through = chain([
    matrixOf({ ...outer, columns: renumbered }, 0, width),
    products.length === 1 ? products[0].K : blockDiagonal(products.map(({ K }) => K)),
    operatorOf(stackForms(products.map(({ operand }) => operand)), lowering),
  ]);
  const direct = columnsOf(form, 0, lowering.columns);
  return entriesIn(direct) === 0 ? through : sum([through, matrixOf(direct, 0, lowering.columns)]);
}

/** The multiples of the identity that `matrixOf` made, which a chain need not apply. */
const multiples = /* @__PURE__ */ new WeakMap<LinearOperator, number>();

function chain(factors: LinearOperator[]): LinearOperator {
  const factor = factors.reduce((all, K) => all * (multiples.get(K) ?? 1), 1);
  const others = factors.filter((K) => !multiples.has(K));
  const K = others.length === 1 ? others[0] : product(others);
  return factor === 1 ? K : scaled(K, factor);
}

/** The entries of a form from column `from` up to `to`. */
function columnsOf(form: Form, from: number, to: number): Form {
  const [starts, columns, values]: number[][] = [[0], [], []];
  for (let i = 0, k = 0; i < form.rows; i++) {
    for (; k < form.starts[i + 1]; k++) {
      if (form.columns[k] < from || form.columns[k] >= to) continue;
      columns.push(form.columns[k]);
      values.push(form.values[k]);
    }
    starts.push(columns.length);
  }
  return { rows: form.rows, starts, columns, values };
}

/** A form whose entries all lie from column `from` up to `to`, as a matrix of that width. */
function matrixOf(form: Form, from: number, to: number): LinearOperator {
  const { rows, starts, values } = form;
  const columns = to - from;
  if (rows === columns && isDiagonal(form, to)) {
    const factor = commonValue(values);
    if (factor === undefined) return diagonal(values);
    const K = factor === 1 ? identity(rows) : scaled(identity(rows), factor);
    multiples.set(K, factor);
    return K;
  }
  const count = entriesIn(form);
  if (count > DENSE_SHARE * rows * columns) {
    const data = new Float64Array(rows * columns);
    for (let i = 0, k = 0; i < rows; i++) {
      for (; k < starts[i + 1]; k++) data[i * columns + form.columns[k] - from] = values[k];
    }
    return dense({ rows, columns, data });
  }
  const [rowIndices, columnIndices] = [new Int32Array(count), new Int32Array(count)];
  for (let i = 0, k = 0; i < rows; i++) {
    for (; k < starts[i + 1]; k++) {
      rowIndices[k] = i;
      columnIndices[k] = form.columns[k] - from;
    }
  }
  return sparse({ rows, columns, rowIndices, columnIndices, values });
}
