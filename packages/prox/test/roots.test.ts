import { expect, it } from "vitest";
import { wrightOmega } from "../src/numerics/roots.js";

it("Wright's ω inverts w + log w to rounding, from the smallest w to the largest", () => {
  for (let power = -300; power < 300; power += Math.abs(power) < 20 ? 0.01 : 1) {
    const w = 10 ** power;
    const u = w + Math.log(w);
    const rounding = 4 * Number.EPSILON * (1 + Math.abs(u) / (1 + w));
    expect(Math.abs(wrightOmega(u) / w - 1)).toBeLessThan(rounding);
  }
});
