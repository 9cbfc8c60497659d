import { addScaled } from "../vectors.js";

/**
 * The rows of an R with RᵀR = C, for a positive semidefinite C, by Cholesky's method with pivots.
 * It ends once no diagonal entry has more than `leastShare` of itself left. C is used up.
 */
export function squareRoot(C: Float64Array[], leastShare: number): Float64Array[] {
  const variances = C.map((row, j) => row[j]);
  const root: Float64Array[] = [];
  for (;;) {
    const left = variances.map((variance, j) => (variance > 0 ? C[j][j] / variance : 0));
    const pivot = left.indexOf(Math.max(...left));
    if (!(left[pivot] > leastShare)) return root;
    const r = C[pivot].map((entry) => entry / Math.sqrt(C[pivot][pivot]));
    for (const [j, row] of C.entries()) if (r[j] !== 0) addScaled(row, row, -r[j], r);
    root.push(r);
  }
}
