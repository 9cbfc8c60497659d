import type { SplitProduct } from "../kernels/split-product.js";

/** The shape of a dense matrix at the start of a block, and where its vectors lie. */
export interface DenseLayout {
  readonly rows: number;
  readonly stride: number;
  readonly x: number;
  readonly y: number;
  /** For Kᵀy. */
  readonly result: number;
  /** Room for `stride + 1` doubles for each band, if there are several. */
  readonly partials: number;
}

export type DenseProducts = Record<"forward" | "adjoint" | "normal", SplitProduct>;

/** Kx, Kᵀy and Kᵀ(Kx) by bands of rows. The bands' shares of Kᵀy are added in a fixed order. */
export function denseProducts(layout: DenseLayout, bands: number): DenseProducts {
  const { rows, stride, x, y, result, partials } = layout;
  // The kernels take six rows at a time.
  const height = 6 * Math.ceil(rows / bands / 6);
  const parts = Math.ceil(rows / height);
  const share = parts > 1 ? partials : result;
  const ones = partials + parts * stride;
  const rowsOf = (p: number): number => Math.min(height, rows - p * height);
  const join: SplitProduct["join"] = ({ doubles, kernels }, at) => {
    if (parts === 1) return;
    doubles.fill(1, at + ones, at + ones + parts);
    kernels.combineRows(at + partials, parts, stride, at + ones, at + result);
  };
  return {
    forward: {
      input: x,
      parts,
      part(kernels, at, p): void {
        const first = p * height;
        kernels.dotRows(at + first * stride, rowsOf(p), stride, at + x, at + y + first);
      },
    },
    adjoint: {
      input: y,
      parts,
      part(kernels, at, p): void {
        const first = p * height;
        const out = at + share + p * stride;
        kernels.combineRows(at + first * stride, rowsOf(p), stride, at + y + first, out);
      },
      join,
    },
    normal: {
      input: x,
      parts,
      part(kernels, at, p): void {
        const band = at + p * height * stride;
        const out = at + share + p * stride;
        kernels.dotThenCombineRows(band, rowsOf(p), stride, at + x, at + y + p * height, out);
      },
      join,
    },
  };
}
