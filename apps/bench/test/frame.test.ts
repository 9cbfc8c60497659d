import { expect, test } from "vitest";
import { withSections } from "../src/frame/docs.js";
import { positiveInteger, seed, selected } from "../src/frame/subcommand.js";
import { formatRatio, formatSeconds, table } from "../src/frame/table.js";
import { median } from "../src/frame/timing.js";

test("tables align figures to the right and keep a bar as text", () => {
  const lines = table(["Name", "Time"], [["a|b", "1,000 s"]]).split("\n");
  expect(lines).toEqual(["| Name |    Time |", "| :--- | ------: |", "| a\\|b | 1,000 s |"]);
});

test("times and ratios are rounded for reading", () => {
  const times = [2.5, 0.01412, 0.00088, 0.9999, 1234].map(formatSeconds);
  expect(times).toEqual(["2.50 s", "14.1 ms", "880 µs", "1,000 ms", "1,234 s"]);
  expect([0.614, 3.21, 9.99, 120.4].map(formatRatio)).toEqual(["0.61×", "3.2×", "10×", "120×"]);
});

test("the median is of numbers, not of their text", () => {
  expect([median([10, 2, 9]), median([10, 2, 9, 1])]).toEqual([9, 5.5]);
});

test("a filter that matches nothing lists the names", () => {
  expect(selected(["one", "two"], String, { filter: /w/ })).toEqual(["two"]);
  expect(() => selected(["one", "two"], String, { filter: /x/ })).toThrow(/one\s+two/);
});

test("flags refuse what is not a number in their range", () => {
  expect([positiveInteger("3"), seed("0")]).toEqual([3, 0]);
  for (const text of ["", "0", "1.5", "x"]) expect(() => positiveInteger(text)).toThrow(/integer/);
  for (const text of ["", "-1", "4294967296"]) expect(() => seed(text)).toThrow(/whole/);
});

test("a page keeps its prose when a section is rewritten", () => {
  const page = (content) => `a\n<!-- t -->\n\n${content}\n\n<!-- /t -->\nb`;
  expect(withSections(page("old"), { t: "$& new" })).toBe(page("$& new"));
  expect(() => withSections(page("old"), { u: "new" })).toThrow("<!-- u -->");
});
