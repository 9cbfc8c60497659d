import { LegacyRandom } from "./legacy-random.js";
import type { PlainMatrix, Shape, SparseMatrix } from "./matrix.js";
import { type InstanceOptions, shapeOf } from "./options.js";

export const GAME_NAMES = ["i", "ii", "iii", "iv"] as const;
export type GameName = (typeof GAME_NAMES)[number];

const SHAPES: Record<GameName, Shape> = {
  i: { rows: 100, columns: 100 },
  ii: { rows: 100, columns: 100 },
  iii: { rows: 500, columns: 100 },
  iv: { rows: 1000, columns: 2000 },
};

/** The payoff matrix of one of the four games of Problem 5.1. */
export function gameInstance(name: GameName, options: InstanceOptions = {}): PlainMatrix {
  const shape = shapeOf(SHAPES[name], options);
  const size = shape.rows * shape.columns;
  const random = new LegacyRandom(options.seed ?? 50);
  if (name === "iv") return sparseUniform(shape, 0.1, random);
  if (name === "i") return { ...shape, data: random.uniforms(size, -1, 1) };
  return { ...shape, data: random.normals(size, name === "ii" ? 1 : 10) };
}

/** As SciPy's `sparse.random` draws it, with positions counted down the columns. */
function sparseUniform(shape: Shape, density: number, random: LegacyRandom): SparseMatrix {
  const size = shape.rows * shape.columns;
  const positions = random.permutation(size).subarray(0, Math.round(density * size));
  return {
    ...shape,
    rowIndices: positions.map((k) => k % shape.rows),
    columnIndices: positions.map((k) => Math.floor(k / shape.rows)),
    values: random.uniforms(positions.length),
  };
}
