import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { describeCertificate } from "../src/frame/certificate.js";
import { describeViolation, formatBounded } from "../src/lp/bounded.js";
import { grpda, scratch } from "./grpda.js";

test("a program that holds to rounding is certified, with every digit that matters", () => {
  const columns = " cash bill 1\n loan cost 1.05 bill 1";
  const file = `ROWS\n N cost\n G bill\nCOLUMNS\n${columns}\nRHS\n r bill 1000000900\nBOUNDS\n UP b cash 1e9\nENDATA\n`;
  expect(grpda(["lp", "-"], file).stdout).toMatch(
    /Minimum: 945\n.*bill +1000000900 .*Certified optimal: the rows.*\nSolved by (polishing|presolve)/s,
  );
});

test("a limit names the row that is missed by most, and the plot names each residual", () => {
  const plot = scratch()("plot.svg");
  const words = ["lp", "examples/bakery.mps", "--max-iterations", "20"];
  const { stdout } = grpda([...words, "--plot", plot]);
  const { violation } = JSON.parse(grpda([...words, "--json"]).stdout);
  expect(violation).toBeGreaterThan(0);
  const [, amount] = stdout.match(/Largest violation: the row \w+ is (\S+) (above|below)/);
  expect(Number(amount)).toBe(Number(violation.toPrecision(2)));
  expect(stdout).not.toMatch(/Certified|Solved by/);
  expect(readFileSync(plot, "utf8")).toMatch(/primal residual.*dual residual.*relative gap/s);
});

test("a tolerance is not called a certificate", () => {
  const met = {
    status: "optimal",
    error: 3e-7,
    threshold: 1e-6,
    iterations: 40,
    seconds: 2,
    method: "grpda",
  };
  for (const shown of [{ exact: false }, { certificate: "residuals" }]) {
    expect(describeCertificate({ ...met, ...shown, solvedBy: "iteration" })).toEqual([
      "Optimal to the tolerance, not certified: error 3e-7, within the 1e-6 allowed.",
      "Solved by iteration: 40 iterations in 2.0 s (grpda).",
    ]);
  }
  expect(describeCertificate({ ...met, iterations: 0, solvedBy: "presolve" })[1]).not.toContain(
    "grpda",
  );
});

test("printed digits show on which side of a bound a value lies", () => {
  const row = (value) => ({ value, lower: 1 / 3, upper: 40 });
  const printed = [40, 40.000000123, 39.9999999877, 12.3456789, 0.33333334]
    .map(row)
    .map(formatBounded);
  expect(printed).toEqual(["40", "40.0000001", "39.99999999", "12.3457", "0.33333334"]);
  expect(describeViolation((i) => row([41, -2][i]), ["a", "b"])).toMatch(
    /row b is 2.3 below its lower/,
  );
  expect(describeViolation(() => row(40), ["a"])).toBeUndefined();
});
