// Small random problems whose saddle point is known because it was chosen first.
import { addLinear, box, elasticNet, l1, prox, simplex, squaredDistance, zero } from "@grpda/prox";
import { dot, minus, scaled, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";

const ROWS = 6;
const COLUMNS = 9;
const quadratic = (length) => squaredDistance(new Float64Array(length));

/** g and f*, up to a linear term each, with their moduli of strong convexity. */
export const CONVEX = {
  "a norm and a box": { g: l1(0.3), fConjugate: box(-1, 1) },
  "two simplices": { g: simplex(), fConjugate: simplex() },
  "a norm and equations": { g: l1(0.3), fConjugate: zero() },
  "a norm and a square": { g: l1(0.3), fConjugate: quadratic(ROWS) },
};

export const STRONG_G = {
  "a square and equations": { g: elasticNet(0, 0.2), fConjugate: zero(), gammaG: 0.2 },
  "an elastic net and a box": { g: elasticNet(0.1, 0.1), fConjugate: box(-2, 2), gammaG: 0.1 },
};

export const BOTH_STRONG = {
  "two squares": { g: quadratic(COLUMNS), fConjugate: quadratic(ROWS), gammaG: 1, gammaF: 1 },
  "two elastic nets": {
    g: elasticNet(0.3, 0.1),
    fConjugate: elasticNet(0.2, 0.05),
    gammaG: 0.1,
    gammaF: 0.05,
  },
};

/** A point and a subgradient there: v − prox(v) is one at prox(v). */
function pointWithSlope(h, v) {
  const point = prox(h, v);
  return { point, slope: minus(v, point) };
}

/** Tilts g and f* so that −Kᵀȳ ∈ ∂g(x̄) and Kx̄ ∈ ∂f*(ȳ), and draws the method's parameters. */
export function plantedProblem(family, seed) {
  const random = seeded(seed);
  const K = random.matrix(ROWS, COLUMNS);
  const { point: xBar, slope: gSlope } = pointWithSlope(family.g, random.vector(COLUMNS));
  const { point: yBar, slope: fSlope } = pointWithSlope(family.fConjugate, random.vector(ROWS));
  const g = addLinear(family.g, minus(scaled(times(transpose(K), yBar), -1), gSlope));
  const fConjugate = addLinear(family.fConjugate, minus(times(K, xBar), fSlope));
  const lagrangian = (x, y) => g.value(x) + dot(times(K, x), y) - fConjugate.value(y);
  return {
    problem: { K, g, fConjugate },
    options: {
      x0: random.vector(COLUMNS),
      y0: random.vector(ROWS),
      psi: random.uniform(1.35, 1.6),
      beta: 10 ** random.uniform(-1, 1),
      tau: 10 ** random.uniform(-2, 0),
      shrink: random.uniform(0.5, 0.9),
    },
    xBar,
    yBar,
    gammaG: family.gammaG,
    gammaF: family.gammaF,
    /** G of (6). */
    gap: (x, y) => lagrangian(x, yBar) - lagrangian(xBar, y),
  };
}
