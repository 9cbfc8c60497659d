import { InputError } from "@grpda/linalg";
import { oneForEach, type Shape, toVector } from "@grpda/linalg/internal";

/** The option `weights`: one for each column of the matrix called `name`, and by default ones. */
export function readWeights(
  given: ArrayLike<number> | undefined,
  matrix: Shape,
  name: string,
  range: "at least 0" | "above 0",
): Float64Array {
  if (given === undefined) return new Float64Array(matrix.columns).fill(1);
  const weights = toVector(given, "weights", oneForEach("columns", matrix, name));
  const j = weights.findIndex((weight) => (range === "above 0" ? weight <= 0 : weight < 0));
  if (j < 0) return weights;
  throw new InputError("weights", `weights[${j}] is ${weights[j]}, but must be ${range}`);
}
