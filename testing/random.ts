/** A seeded source of test data. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  const uniform = (low = 0, high = 1) => {
    state = (state + 0x9e3779b9) >>> 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return low + ((high - low) * (((bits ^ (bits >>> 16)) >>> 0) + 0.5)) / 2 ** 32;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const integer = (low, high) => Math.floor(uniform(low, high + 1));
  const vector = (length) => Float64Array.from({ length }, normal);
  const matrix = (rows, columns) => Array.from({ length: rows }, () => Array.from(vector(columns)));
  return { uniform, normal, integer, vector, matrix };
}
