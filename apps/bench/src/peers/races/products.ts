import { dense } from "@grpda/linalg";
import { secondsPerCall } from "../../frame/timing.js";
import { LegacyRandom } from "../../instances/legacy-random.js";
import { adjointTimes, type Shape, times } from "../../instances/matrix.js";
import { maxAbs } from "../../instances/measures.js";
import type { Attempt, Field } from "../race.js";
import type { ScriptedSolver } from "../rivals/rivals.js";
import { type Context, joined, type Race, type Work } from "../work.js";

/** One timing is the mean over this many seconds, as in the script. */
const BATCH_SECONDS = 0.2;

const NUMPY: ScriptedSolver = {
  name: "NumPy",
  package: "NumPy",
  key: "products",
  values: [0],
  label: () => "",
};

/** An answer is Kx, then Kᵀy. Neither side is timed for storing K. */
function productField({ rivals }: Context, { rows, columns }: Shape, threads: number): Field {
  const random = new LegacyRandom(1);
  const matrix = { rows, columns, data: random.uniforms(rows * columns, -1, 1) };
  const [x, y] = [random.normals(columns), random.normals(rows)];
  const exact = joined(times(matrix, x), adjointTimes(matrix, y));
  rivals.share(matrix, { x, y });
  const K = dense(matrix, { threads });
  const run = (): Attempt => {
    const [Kx, KTy] = [new Float64Array(rows), new Float64Array(columns)];
    const seconds = secondsPerCall(() => {
      K.apply(x, Kx);
      K.applyAdjoint(y, KTy);
    }, BATCH_SECONDS);
    return { seconds, answer: joined(Kx, KTy) };
  };
  return {
    contenders: [
      { name: "grpda", role: "ours", settings: [{ label: "", run }] },
      rivals.contender(NUMPY, threads),
    ],
    accuracy: 1e-12,
    error: (answer) => maxAbs(exact.map((entry, i) => entry - answer[i])) / maxAbs(exact),
  };
}

function racesOf(rows: number, columns: number): Race[] {
  return ["one thread", "all threads"].map((share, k) => ({
    name: `${rows}×${columns}, ${share}`,
    isQuick: rows <= 1000,
    setUp: (context) => productField(context, { rows, columns }, k === 0 ? 1 : context.threads),
  }));
}

export const PRODUCTS: Work = {
  name: "products",
  title: "Kx and Kᵀy, dense, on as many threads",
  atLeast: 0.6,
  aim: 1,
  races: [...racesOf(1000, 2000), ...racesOf(4000, 8000)],
};
