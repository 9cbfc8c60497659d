/** The entries at some places. */
export function gather(values: Float64Array, indices: ArrayLike<number>): Float64Array {
  const gathered = new Float64Array(indices.length);
  for (let i = 0; i < gathered.length; i++) gathered[i] = values[indices[i]];
  return gathered;
}
