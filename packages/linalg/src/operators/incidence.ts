import { checkCount, checkIndices, checkList, checkShape } from "../checks.js";
import { InputError } from "../input-error.js";
import type { LinearOperator } from "../linear-operator.js";
import { readSparse } from "../stored/sparse.js";

/**
 * The differences along the edges of a graph: an edge `[from, to]` gives x[to] − x[from]. The
 * adjoint takes a flow on each edge to the net inflow at each node.
 *
 * @example
 * const D = incidence([[0, 1], [1, 2], [2, 0]], 3);
 */
export function incidence(edges: ArrayLike<ArrayLike<number>>, nodes: number): LinearOperator {
  checkList(edges, "edges");
  checkCount(nodes, "nodes");
  const rows = edges.length;
  checkShape({ rows, columns: nodes }, "edges");
  const columnIndices = new Int32Array(2 * rows);
  for (let e = 0; e < rows; e++) {
    const edge = edges[e];
    if (edge?.length !== 2) throw new InputError("edges", `edges[${e}] must be a pair [from, to]`);
    checkIndices(edge, nodes, "edges", `edges[${e}]`);
    columnIndices.set(edge, 2 * e);
  }
  const rowIndices = columnIndices.map((_, k) => k >> 1);
  const values = new Float64Array(2 * rows).map((_, k) => (k % 2 ? 1 : -1));
  return readSparse({ rows, columns: nodes, rowIndices, columnIndices, values }, "edges");
}
