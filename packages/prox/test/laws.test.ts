import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import * as P from "../src/index.js";
import { slowProx } from "./oracle.js";
import { table } from "./table/index.js";
import { BLOCKS, LONG, SCALES, SEPARABLE } from "./table/row.js";

/** `LAW_RUNS=5000 vitest run laws` searches harder. */
const numRuns = Number(process.env.LAW_RUNS ?? 30);
/** The functions that factorise a matrix on every call, and one whose row returns a new vector. */
const ALLOCATING = /^(nuclear|nuclearBall|spectral|psdCone|negativeLogDeterminant|fromProx)$/;

function vectorsMadeBy(run) {
  let count = 0;
  const spies = ["map", "slice", "subarray"].map((name) => vi.spyOn(Float64Array.prototype, name));
  const construct = (target, parameters) => {
    count++;
    return new target(...parameters);
  };
  vi.stubGlobal("Float64Array", new Proxy(Float64Array, { construct }));
  try {
    run();
    return spies.reduce((total, spy) => total + spy.mock.calls.length, count);
  } finally {
    vi.unstubAllGlobals();
    vi.restoreAllMocks();
  }
}

const magnitude = fc
  .oneof(fc.integer({ min: -10, max: 10 }), fc.integer({ min: -80, max: 80 }))
  .map((k) => 10 ** (k / 10));
const shapes = [
  (t) => t,
  (t) => Math.round(t), // ties and zeros
  (t) => Math.abs(t),
  (t) => 1 + 1e-9 * t, // nearly equal
  (t, i) => t * 10 ** -((7 * i) % 16), // of all sizes
];
const pointMaker = fc.tuple(fc.nat(), magnitude, fc.constantFrom(...shapes)).map(
  ([seed, unit, shape]) =>
    (n) =>
      seeded(seed)
        .vector(n)
        .map((t, i) => unit * shape(t, i)),
);

const complaints = (f, options) =>
  P.checkLaws(f, options).map(
    ({ law, side, message, point, step }) =>
      `${law}, ${side}: ${message} (step ${step}, point ${point.subarray(0, 9)})`,
  );

test("every exported function has a row in the table", () => {
  const tools = ["InputError", "checkLaws", "prox"];
  expect(new Set([...table.map((row) => row.name), ...tools])).toEqual(new Set(Object.keys(P)));
});

test("the count of allocations sees them", () => {
  expect(vectorsMadeBy(() => new Float64Array(2).slice())).toBe(2);
});

describe.each(table)("$name, row %#", (row) => {
  const { make, dataScale, lengths, oracleLength = 4, has = [] } = row;
  const short = lengths.filter((n) => n < LONG);
  const f = make(oracleLength);

  test("keeps the laws at the checker's own points", () => {
    expect(complaints(f, { size: oracleLength, dataScale })).toEqual([]);
  });

  test("keeps the laws at random lengths, points and steps", () => {
    const functions = new Map(short.map((n) => [n, make(n)]));
    const property = fc.property(
      fc.constantFrom(...short),
      pointMaker,
      pointMaker,
      magnitude,
      (n, u, v, step) => {
        expect(
          complaints(functions.get(n), { points: [u(n), v(n)], steps: [step], dataScale }),
        ).toEqual([]);
      },
    );
    fc.assert(property, { seed: 1, numRuns, endOnFailure: true });
  });

  test("agrees with its definition, and with a slow prox of that", () => {
    const { value = () => 0, violation = () => 0, margin = () => 1 } = row;
    const random = seeded(oracleLength);
    for (const step of [0.4, 2]) {
      const v = Array.from(random.vector(oracleLength));
      const p = Array.from(P.prox(f, v, step));
      const slow = slowProx(row, v, step);
      expectClose(p, slow.point, 1e-3);
      expect(slow.objectiveAt(p)).toBeLessThan(slow.objective + 1e-10);
      expect(f.value(Float64Array.from(p))).toBeCloseTo(value(p), 11);
      const isInside = margin(v) >= 0 && violation(v) === 0;
      expect(f.value(Float64Array.from(v))).toBeCloseTo(isInside ? value(v) : Infinity, 11);
    }
  });

  test("is the conjugate of its conjugate", () => {
    expect(P.conjugate(P.conjugate(f))).toBe(f);
    // A copy is not recognised, so this one goes the long way round.
    const again = P.conjugate({ ...P.conjugate(f) });
    const v = seeded(2).vector(oracleLength);
    const p = P.prox(f, v, 0.6);
    expect(P.prox(again, v, 0.6)).toEqual(p);
    expect(again.value(p)).toBe(f.value(p));
    for (const member of has) expect(again[member], member).toBeTruthy();
  });

  test("offers the members that hold for it", () => {
    for (const member of ["conjugateValue", "conjugateProx", ...has])
      expect(f[member], member).toBeTruthy();
  });

  test.skipIf(ALLOCATING.test(row.name))("allocates no vector once it has been called", () => {
    const [v, out] = [seeded(4).vector(oracleLength), new Float64Array(oracleLength)];
    const steps = v.map(Math.exp);
    const callAll = () => {
      for (const member of ["prox", "conjugateProx"]) f[member](v, 0.5, out);
      for (const member of SEPARABLE) f[member]?.(v, steps, out);
      for (const member of BLOCKS) f[member]?.prox(v, steps.fill(0.5), out);
      for (const member of ["value", "conjugateValue", ...SCALES]) f[member]?.(v);
    };
    callAll();
    expect(vectorsMadeBy(callAll)).toBe(0);
  });

  test("ends at any step and on any input, and never hides a NaN", () => {
    for (const h of [f, P.conjugate(f)]) {
      const out = new Float64Array(oracleLength);
      for (const step of [1e30, 1e36, 1e-36]) {
        const p = P.prox(h, new Float64Array(oracleLength), step);
        expect(p.every(Number.isFinite), `${p} at step ${step}`).toBe(true);
        expect(h.value(p), `value at step ${step}`).toBeLessThan(Infinity);
      }
      for (let i = 0; i < oracleLength; i++) {
        const v = seeded(i).vector(oracleLength);
        for (const step of [0, Infinity, Number.NaN]) h.prox(v, step, out);
        for (const entry of [Infinity, -Infinity, Number.MAX_VALUE, Number.NaN]) {
          v[i] = entry;
          h.prox(v, 1, out);
          h.value(v);
          h.domainScale?.(v);
        }
        expect(out.includes(Number.NaN)).toBe(true);
        expect(h.value(v)).toBeNaN();
      }
    }
  });
});
