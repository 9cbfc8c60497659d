import { dense } from "@grpda/linalg";
import { expect, it } from "vitest";
import { InputError, lasso } from "../../src/index.js";
import { asSparse } from "./examples.js";

it.each([
  [[1, 2], { lambda: 1 }, "b has 2 entries but needs 1, because K is 1×2"],
  [[Number.NaN], { lambda: 1 }, "b[0] is NaN"],
  [[1], { lambda: -1 }, "lambda is -1"],
  [[1], {}, "needs the option lambda"],
  [[1], undefined, "needs the option lambda"],
  [[1], { lambda: 1, weights: [1, -2] }, "weights[1] is -2"],
  [[1], { lambda: 1, weights: [1] }, "weights has 1 entries"],
  [[1], { lambda: 1, intercept: 1 }, "intercept is 1"],
  [[1], { lambda: 1, lamda: 1 }, 'Unknown option "lamda"'],
  [[1], { lambda: 9, psi: 2 }, "psi is 2"],
  [[1], { lambda: 9, x0: [1] }, "x0 has 1 entries"],
])("refuses bad input, case %#", (b, options, message) => {
  expect(() => lasso([[1, 2]], b, options)).toThrow(InputError);
  expect(() => lasso([[1, 2]], b, options)).toThrow(message);
});

it.each([1e-170, 1e170])("refuses data of size %d, whose squares a double cannot hold", (size) => {
  for (const intercept of [false, true]) {
    const options = { lambda: 0, intercept };
    expect(() => lasso([[1], [2]], [size, 3 * size], options)).toThrow(
      "The target is too large or too small",
    );
    for (const form of [dense, asSparse]) {
      expect(() =>
        lasso(
          form([
            [1, size],
            [1, 2 * size],
          ]),
          [1, 3],
          options,
        ),
      ).toThrow("Column 1 of");
    }
  }
});
