import { describe, expect, test } from "vitest";
import { seeded } from "#testing/random";
import { sidesOf } from "../src/calculus/sides.js";
import { PROX_LAWS } from "../src/laws/prox-laws.js";
import { proxOf, trialOf } from "../src/laws/trial.js";
import { VALUE_LAWS } from "../src/laws/value-laws.js";
import { table } from "./table/index.js";
import { LONG } from "./table/row.js";

const LAWS = Object.entries({ ...PROX_LAWS, ...VALUE_LAWS });
const POINTS = [5, 6].map((seed) => seeded(seed).vector(LONG + 2));
const rows = table.filter(({ lengths }) => lengths.at(-1) >= LONG);
/** A trial of all the laws is slow, so each function gets one. `LAW_RUNS` asks for the rest. */
const isThorough = process.env.LAW_RUNS !== undefined;

describe.each(rows)("on 100,000 entries, $name, row %#", (row) => {
  const { make, lengths, dataScale = 1 } = row;
  const n = lengths.at(-1);
  const [v, other] = POINTS.map((point) => point.subarray(0, n));
  const isFirst = row === rows.find(({ name }) => name === row.name);

  test("keeps Moreau's identity and Fenchel-Young", () => {
    const [primal, dual] = sidesOf(make(n));
    const [p, y] = [proxOf(primal, v, 1), proxOf(dual, v, 1)];
    let [miss, inner] = [0, 0];
    for (let i = 0; i < n; i++) {
      miss = Math.max(miss, Math.abs(p[i] + y[i] - v[i]));
      inner += p[i] * y[i];
    }
    expect(miss).toBeLessThan(1e-12);
    expect(Math.abs(primal.value(p) + dual.value(y) - inner)).toBeLessThan(1e-12 * n);
  });

  function expectLaws(h, dual) {
    const trial = trialOf(h, dual, v, other, 0.7, dataScale, 1e-12);
    for (const [name, law] of LAWS) expect(law(trial), name).toBeUndefined();
  }
  if (isFirst || isThorough) test("keeps every law", () => expectLaws(...sidesOf(make(n))));
  if (isThorough)
    test("has a conjugate that does", () => expectLaws(...sidesOf(make(n)).reverse()));
});
