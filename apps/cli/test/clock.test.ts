import { InputError } from "@grpda/linalg";
import { afterEach, expect, test } from "vitest";
import { readInTime, solveInTime, startClock, TimeIsUp } from "../src/frame/clock.js";

afterEach(() => startClock());

test("a reader that never looks at the clock is broken off", () => {
  startClock(1e-9);
  expect(() =>
    readInTime(() => {
      for (;;);
    }),
  ).toThrow(TimeIsUp);
});

test.each([600, 1e300, undefined])(
  "with a limit of %s, answers and refusals pass unchanged",
  (limit) => {
    startClock(limit);
    const refusal = new InputError("K", "K is empty");
    expect(solveInTime(() => 7)).toBe(7);
    expect(() =>
      solveInTime(() => {
        throw refusal;
      }),
    ).toThrow(new InputError("K", "K is empty"));
  },
);
