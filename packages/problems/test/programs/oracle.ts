// Fourier-Motzkin elimination in whole numbers: slow, exact, and nothing like the solver.

const gcd = (a, b) => (b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b));

/** Each inequality is [a₁, ..., aₙ, aₜ, b], for a·x + aₜ·t ≤ b. */
function eliminate(inequalities, j) {
  const kept = new Map();
  const keep = (row) => {
    const divisor = row.reduce(gcd, 0n) || 1n;
    const reduced = row.map((entry) => entry / divisor);
    kept.set(reduced.join(), reduced);
  };
  for (const above of inequalities) {
    if (above[j] === 0n) keep(above);
    if (above[j] <= 0n) continue;
    for (const below of inequalities.filter((row) => row[j] < 0n)) {
      keep(above.map((entry, k) => entry * -below[j] + below[k] * above[j]));
    }
  }
  return [...kept.values()];
}

/** The status and optimum of a program with whole numbers for data. */
export function exactAnswer({ c, A, rowLower, rowUpper, lower, upper, sense }) {
  const sign = sense === "max" ? -1 : 1;
  const between = (a, low, high) => [
    ...(high < Infinity ? [[...a, 0, high]] : []),
    ...(low > -Infinity ? [[...a.map((entry) => -entry), 0, -low]] : []),
  ];
  let inequalities = [
    [...c.map((cost) => sign * cost), -1, 0],
    ...A.flatMap((row, i) => between(row, rowLower[i], rowUpper[i])),
    ...c.flatMap((_, j) =>
      between(
        c.map((_, k) => Number(j === k)),
        lower[j],
        upper[j],
      ),
    ),
  ].map((row) => row.map(BigInt));
  for (let j = 0; j < c.length; j++) inequalities = eliminate(inequalities, j);
  const onT = inequalities.map((row) => row.slice(-2).map(Number));
  if (onT.some(([a, b]) => a === 0 && b < 0))
    return { status: "infeasible", objective: sign * Infinity };
  const least = Math.max(...onT.filter(([a]) => a < 0).map(([a, b]) => b / a));
  return { status: least > -Infinity ? "optimal" : "unbounded", objective: sign * least };
}

/** A small program with every kind of row and bound, and often empty lines and ties. */
export function randomProgram(random) {
  const [rows, columns] = [random.integer(0, 4), random.integer(1, 4)];
  const list = (length, make) => Array.from({ length }, make);
  const entry = () => (random.uniform() < 0.25 ? 0 : random.integer(-3, 3));
  const interval = () => {
    const low = random.integer(-4, 2);
    const high = low + random.integer(0, 6);
    return [random.uniform() < 0.4 ? -Infinity : low, random.uniform() < 0.5 ? Infinity : high];
  };
  const [rowBounds, bounds] = [list(rows, interval), list(columns, interval)];
  return {
    sense: random.uniform() < 0.5 ? "min" : "max",
    c: list(columns, entry),
    A: list(rows, () => list(columns, entry)),
    rowLower: rowBounds.map(([low]) => low),
    rowUpper: rowBounds.map(([, high]) => high),
    lower: bounds.map(([low]) => low),
    upper: bounds.map(([, high]) => high),
  } as const;
}
