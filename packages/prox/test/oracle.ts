import { dot, norm } from "#testing/arithmetic";

/** Steeper than any multiplier in the tests, which makes the penalty exact. */
const PENALTY = 1e3;

/**
 * A prox found from the definition alone, by the ellipsoid method with numerical gradients.
 * It shares no idea with the package, and is good to about 1e-4 in a few dimensions.
 */
export function slowProx({ value = () => 0, violation = () => 0, margin = () => 1 }, v, step) {
  const squaredGap = (x) => x.reduce((total, entry, i) => total + (entry - v[i]) ** 2, 0);
  const objective = (x) =>
    margin(x) < 0 ? Infinity : value(x) + PENALTY * violation(x) + squaredGap(x) / (2 * step);
  const n = v.length;
  let centre = v.map((entry, i) => entry + Math.sin(i + 1));
  let axes = v.map((_, i) => v.map((_, j) => (i === j ? 50 : 0)));
  let best = { point: centre, objective: Infinity };
  const slopes = (h) =>
    axes.map((axis) => {
      const along = (t) => h(centre.map((entry, i) => entry + t * axis[i]));
      return along(1e-5) - along(-1e-5);
    });

  for (let k = 0; k < 32 * n * (n + 1); k++) {
    const here = objective(centre);
    if (here < best.objective) best = { point: centre, objective: here };
    let gradient = slopes(objective);
    if (!gradient.every(Number.isFinite)) gradient = slopes((x) => -margin(x));
    const length = Math.hypot(...gradient);
    if (!(length > 0)) break;
    const unit = gradient.map((entry) => entry / length);
    const cut = v.map((_, i) => axes.reduce((total, axis, j) => total + unit[j] * axis[i], 0));
    const [wider, thinner] = [n / Math.sqrt(n * n - 1), Math.sqrt((n - 1) / (n + 1)) - 1];
    centre = centre.map((entry, i) => entry - cut[i] / (n + 1));
    axes = axes.map((axis, j) =>
      axis.map((entry, i) => wider * (entry + thinner * unit[j] * cut[i])),
    );
  }
  return { ...best, objectiveAt: objective };
}

/** The singular values of a matrix with two rows, given row by row. */
export function twoSingularValues(x) {
  const [top, bottom] = [x.slice(0, x.length / 2), x.slice(x.length / 2)];
  const area = norm(
    top.flatMap((_, i) => top.slice(0, i).map((_, j) => top[i] * bottom[j] - top[j] * bottom[i])),
  );
  const larger = Math.sqrt(
    twoEigenvalues([dot(top, top), dot(top, bottom), dot(top, bottom), dot(bottom, bottom)])[0],
  );
  return [larger, larger && area / larger];
}

/** The eigenvalues of the symmetric part of a 2×2 matrix. */
export function twoEigenvalues([a, b, c, d]) {
  const spread = Math.hypot(a - d, b + c);
  return [(a + d + spread) / 2, (a + d - spread) / 2];
}
