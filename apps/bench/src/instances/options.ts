import type { Shape } from "./matrix.js";

/** What is left out is as in the paper. */
export interface InstanceOptions extends Partial<Shape> {
  readonly seed?: number;
  /** Multiplies the paper's numbers of rows and columns. */
  readonly scale?: number;
}

export function shapeOf(usual: Shape, { rows, columns, scale = 1 }: InstanceOptions): Shape {
  return {
    rows: rows ?? Math.ceil(usual.rows * scale),
    columns: columns ?? Math.ceil(usual.columns * scale),
  };
}
