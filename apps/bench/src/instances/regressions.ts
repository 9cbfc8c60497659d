import { gunzipSync } from "node:zlib";
import { LegacyRandom } from "./legacy-random.js";
import { type DenseMatrix, times } from "./matrix.js";

export type GlmLoss = "squared" | "logistic" | "poisson" | "multinomial";

export interface RegressionInstance {
  readonly X: DenseMatrix;
  readonly y: Float64Array;
  readonly loss: GlmLoss;
}

/** For each public table: its loss, and the columns that are names or give the target away. */
export const TABLES = {
  telco: { loss: "logistic", target: "Churn", ignored: ["customerID"] },
  adult: { loss: "logistic", target: undefined, ignored: [] },
  "bike-hours": { loss: "poisson", target: "cnt", ignored: ["dteday", "casual", "registered"] },
  diamonds: { loss: "squared", target: "price", ignored: [] },
  ames: { loss: "squared", target: "SalePrice", ignored: ["Order", "PID"] },
} as const;

/** Both sides get one plain encoding: an indicator for each text, and the mean for a gap. */
export function tableInstance(name: keyof typeof TABLES, gzipped: Uint8Array): RegressionInstance {
  const { loss, target, ignored } = TABLES[name];
  const lines = gunzipSync(gzipped).toString().trim().split("\n");
  const cells = lines.map((line) => line.split(",").map((cell) => cell.replaceAll('"', "").trim()));
  const names = target ? (cells.shift() as string[]) : cells[0].map((_, j) => String(j));
  const place = target ? names.indexOf(target) : names.length - 1;
  const encoded = (j: number): number[][] => encode(cells.map((row) => row[j]));
  const isUsed = (j: number): boolean => j !== place && !ignored.some((one) => one === names[j]);
  const columns = [...names.keys()].filter(isUsed).flatMap(encoded);
  const data = new Float64Array(cells.length * columns.length);
  for (const [j, column] of columns.entries()) {
    for (const [i, value] of column.entries()) data[i * columns.length + j] = value;
  }
  const X = { rows: cells.length, columns: columns.length, data };
  return { X, y: Float64Array.from(encoded(place)[0]), loss };
}

function encode(cells: readonly string[]): number[][] {
  const isGap = (cell: string): boolean => cell === "" || cell === "NA";
  const numbers = cells.filter((cell) => !isGap(cell)).map(Number);
  if (numbers.every(Number.isFinite)) {
    const mean = numbers.reduce((total, value) => total + value, 0) / numbers.length;
    return [cells.map((cell) => (isGap(cell) ? mean : Number(cell)))];
  }
  const levels = [...new Set(cells)].sort();
  const used = levels.length === 2 ? levels.slice(1) : levels;
  return used.map((level) => cells.map((cell) => Number(cell === level)));
}

/** The same table, with its target cut into classes of equal size. */
export function inClasses({ X, y }: RegressionInstance, count: number): RegressionInstance {
  const sorted = y.toSorted();
  const cuts = Array.from(
    { length: count - 1 },
    (_, k) => sorted[Math.floor(((k + 1) * y.length) / count)],
  );
  return { X, y: y.map((value) => cuts.filter((cut) => value > cut).length), loss: "multinomial" };
}

/** Two classes that depend on one number and on some factors, each with an indicator for every level. */
export function factorInstance(rows: number, factors: number, levels: number): RegressionInstance {
  const columns = 1 + factors * levels;
  const random = new LegacyRandom(rows + columns);
  const X = { rows, columns, data: new Float64Array(rows * columns) };
  for (const [i, number] of random.normals(rows).entries()) {
    X.data[i * columns] = number;
    for (const [k, level] of random.uniforms(factors, 0, levels).entries())
      X.data[i * columns + 1 + k * levels + Math.floor(level)] = 1;
  }
  const eta = times(X, random.normals(columns, 0.7));
  const y = random
    .uniforms(rows, 0, 1)
    .map((chance, i) => Number(chance * (1 + Math.exp(-eta[i])) < 1));
  return { X, y, loss: "logistic" };
}

const CLASSES = 4;

/** Columns with a correlation of a half between neighbours, of which every fifth bears on y. */
export function glmInstance(loss: GlmLoss, rows: number, columns: number): RegressionInstance {
  const random = new LegacyRandom(rows + columns);
  const data = random.normals(rows * columns);
  for (let k = 0; k < data.length; k++) {
    if (k % columns > 0) data[k] = 0.5 * data[k - 1] + Math.sqrt(0.75) * data[k];
  }
  const X = { rows, columns, data };
  const spread = loss === "poisson" ? 0.2 : 0.5;
  const predictor = (): Float64Array =>
    times(
      X,
      random.normals(columns, spread).map((effect, j) => (j % 5 === 0 ? effect : 0)),
    );
  const etas = Array.from({ length: loss === "multinomial" ? CLASSES : 1 }, predictor);
  const [chances, noise] = [random.uniforms(rows, 0, 1), random.normals(rows)];
  const y = chances.map((chance, i) => {
    const eta = etas[0][i];
    if (loss === "squared") return eta + noise[i];
    if (loss === "poisson") {
      const mean = Math.exp(eta);
      return draw(chance, Math.exp(-mean), (k) => mean / k);
    }
    const odds = loss === "logistic" ? [1, Math.exp(eta)] : etas.map((own) => Math.exp(own[i]));
    return draw(chance, odds[0] / odds.reduce((a, b) => a + b), (k) => odds[k] / odds[k - 1]);
  });
  return { X, y, loss };
}

/** The k at which the chances of 0, 1, … first add up to `chance`. `ratio` is each over the last. */
function draw(chance: number, first: number, ratio: (k: number) => number): number {
  let k = 0;
  for (let own = first, total = first; total < chance; total += own) own *= ratio(++k);
  return k;
}
