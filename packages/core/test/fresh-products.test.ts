// A method carries its products along by recurrences, which can drift. No certificate may rest on them.
import { dense } from "@grpda/linalg";
import { describe, expect, it } from "vitest";
import { Incumbent } from "../src/certificate/incumbent.js";

/** Measures how far Kx is from 6, and Kᵀy from 4, with K = 2. */
function certify({ Kx, KTy }, tolerances, out) {
  out.setGap(Kx[0], Math.abs(Kx[0] - 6) + Math.abs(KTy[0] - 4), 1, tolerances);
}

describe.each([true, false])("an incumbent that keeps the best point: %s", (keepsBest) => {
  function offered(numbers) {
    const tolerances = { tolerance: 1e-6, absoluteTolerance: 0 };
    const incumbent = new Incumbent(dense([[2]]), certify, tolerances, keepsBest);
    const [x, y, Kx, KTy] = numbers.map((value) => Float64Array.of(value));
    incumbent.offer({ x, y, Kx, KTy }, "iteration");
    return incumbent;
  }

  it("accepts an answer", () => expect(offered([3, 2, 6, 4]).holds).toBe(true));

  it.each([
    ["Kx", [2.5, 2, 6, 4]],
    ["Kᵀy", [3, 1.5, 6, 4]],
  ])("refuses a point that only a drifted %s makes look like one", (_, numbers) => {
    const { latest, holds, certificate } = offered(numbers);
    expect([latest.holds, holds, certificate.gap]).toEqual([true, false, 1]);
  });

  it("reports the true figures of a point that it could not accept", () => {
    const incumbent = offered([1, 2, 5, 4]);
    incumbent.finish();
    expect(incumbent.certificate).toMatchObject({ objective: 2, gap: 4 });
  });
});
