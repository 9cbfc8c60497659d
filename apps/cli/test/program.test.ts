import { expect, test } from "vitest";
import { grpda, refusal } from "./grpda.js";

test("without arguments it prints help with examples", () => {
  expect(grpda([])).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:") });
});

test("an unknown flag is refused in one line, with control characters escaped", () => {
  expect(refusal(["--\x1b[2J"])).toContain("--\\u001b[2J");
});

test("a file that a list of names has swallowed is explained", () => {
  expect(refusal(["fit", "--ignore", "id", "data.csv"])).toContain("before any flag");
  expect(refusal(["fit"])).toBe("grpda: missing required argument 'file'");
});
