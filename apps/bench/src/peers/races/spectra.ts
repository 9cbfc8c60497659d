import * as core from "@grpda/core";
import * as prox from "@grpda/prox";
import { secondsPerCall } from "../../frame/timing.js";
import { ACCURACY, errorOf, exhibit, type ModelName } from "../../gallery/gallery.js";
import { dot, matrix, norm2, plus, type Rows, times, transpose } from "../../instances/arrays.js";
import { Random } from "../../instances/random.js";
import type { Attempt, Field } from "../race.js";
import { released } from "../rivals/release.js";
import { type Context, ours, type Work } from "../work.js";

/** One timing is the mean over this many seconds, as in the script. */
const BATCH_SECONDS = 0.2;
const ORDERS = [50, 100, 300];

/** The values lie evenly in [−1, 1], so that half of them survive, which is our slowest case. */
const FUNCTIONS = {
  nuclear: {
    make: (n: number) => prox.nuclear(n, n, 0.5),
    key: "shrink_singular_values",
    onValue: (t: number) => t - Math.max(-0.5, Math.min(t, 0.5)),
  },
  psdCone: { make: prox.psdCone, key: "clip_eigenvalues", onValue: (t: number) => Math.max(t, 0) },
  negativeLogDeterminant: {
    make: prox.negativeLogDeterminant,
    key: "raise_eigenvalues",
    onValue: (t: number) => (t + Math.hypot(t, 2)) / 2,
  },
};

/** A random orthogonal matrix, by Gram and Schmidt's process done twice. */
function orthogonal(n: number, random: Random): Rows {
  const rows: number[][] = [];
  for (let row of matrix(n, n, random.normal)) {
    for (const other of [...rows, ...rows]) row = plus(row, other, -dot(row, other));
    rows.push(times(row, 1 / norm2(row)));
  }
  return transpose(rows);
}

/** The matrix is made from its factors, so the prox is known without any factorisation. */
function proxField({ rivals }: Context, name: keyof typeof FUNCTIONS, n: number): Field {
  const { make, key, onValue } = FUNCTIONS[name];
  const random = new Random(1);
  const U = orthogonal(n, random);
  const V = name === "nuclear" ? orthogonal(n, random) : U;
  const values = U.map(() => 2 * random.uniform() - 1);
  const [data, exact] = [values, values.map(onValue)].map((spectrum) => {
    const weighed = U.map((row) => row.map((entry, k) => entry * spectrum[k]));
    return Float64Array.from(matrix(n, n, (i, j) => dot(weighed[i], V[j])).flat());
  });
  rivals.share({ rows: n, columns: n, data }, {});
  const f = make(n);
  const run = (): Attempt => {
    const answer = new Float64Array(n * n);
    return { seconds: secondsPerCall(() => f.prox(data, 1, answer), BATCH_SECONDS), answer };
  };
  return {
    contenders: [
      { name: "grpda", role: "ours", settings: [{ label: "", run }] },
      rivals.contender({ name: "NumPy", package: "NumPy", key, values: [0], label: () => "" }, 1),
    ],
    accuracy: 1e-13,
    error: (answer) => norm2([...exact].map((t, k) => t - answer[k])) / norm2([...exact]),
  };
}

export const SPECTRAL_PROX: Work = {
  name: "spectral-prox",
  title: "The prox of a spectrum, on one thread",
  atLeast: 0.33,
  aim: 1,
  races: (Object.keys(FUNCTIONS) as (keyof typeof FUNCTIONS)[]).flatMap((name) =>
    ORDERS.map((n) => ({
      name: `${name} ${n}×${n}`,
      isQuick: n === ORDERS[0],
      setUp: (context: Context) => proxField(context, name, n),
    })),
  ),
};

async function modelField(name: ModelName): Promise<Field> {
  const before = await released<typeof core>("core");
  const functions = await released<typeof prox>("prox");
  const model = exhibit(name);
  const [release] = ours(
    1,
    (options) => before.solve(model.problem(functions), options),
    ({ x }) => x,
  );
  return {
    contenders: [
      ...ours(
        1,
        (options) => core.solve(model.problem(), options),
        ({ x }) => x,
      ),
      { ...release, name: "the first release", role: "peer" },
    ],
    accuracy: ACCURACY,
    error: (answer) => errorOf(model, model.optimum(), answer),
  };
}

export const SPECTRAL_MODELS: Work = {
  name: "spectral-models",
  title: "Models with a spectral function",
  atLeast: 5,
  aim: 15,
  races: (["robust-pca", "nearest-correlation"] as const).map((name) => ({
    name,
    setUp: () => modelField(name),
  })),
};
