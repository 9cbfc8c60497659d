// Compiled, and not run, by bad-input.test.ts.
import { simplex } from "@grpda/prox";
import {
  maximize,
  minimize,
  norm1,
  norm2,
  parameter,
  sumSquares,
  times,
  total,
  variable,
} from "../src/index.js";

const [x, t, price, weight] = [variable(3), variable({ lower: 0 }), parameter(3), parameter()];
const [budget, caps, cone] = [x.sum().equals(1), t.atLeast(x), norm2(x).atMost(t)];
let cost = sumSquares(times([[1, 2, 3]], x).minus(1));
cost = cost.plus(norm1(x).times(weight)).plus(price.dot(x)).minus(t.times(2));
const result = minimize(total([cost, t, 1]), [budget, [caps, cone], x.within(simplex())]);

export const numbers: number[] = [
  result.value(t.plus(1)),
  result.value(cost),
  result.dual(budget),
  result.dual(cone),
  result.violation(caps),
  result.value(total([t, x.at(0)])),
];
export const vectors: Float64Array[] = [
  result.value(x),
  result.value(t.plus(x)),
  result.value(t.times([1, 2])),
  result.dual(caps),
];
maximize(x.dot(price).minus(cost.times(5)), [t.atLeast(cost), cost.negated().atLeast(-1)]);
maximize(cost.times(-1));

// @ts-expect-error A convex term is maximised.
maximize(cost);
// @ts-expect-error A concave term is minimised.
minimize(t.minus(cost));
// @ts-expect-error The same, by a negative factor.
minimize(cost.times(-2));
// @ts-expect-error A difference of convex terms.
cost.minus(norm1(x));
// @ts-expect-error A product of variables.
x.times(x);
// @ts-expect-error The same.
x.dot(x);
// @ts-expect-error A convex term is bounded from below.
norm2(x).atLeast(1);
// @ts-expect-error The same, from the other side.
t.atMost(norm2(x));
// @ts-expect-error A term of a term.
norm1(cost);
// @ts-expect-error The objective is a vector.
minimize(x);
// @ts-expect-error The value of a vector is not a number.
export const wrong: number = result.value(x);
