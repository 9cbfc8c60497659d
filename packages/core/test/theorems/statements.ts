// The paper's statements. Each takes a run, and lists the inequalities [left, right] that it claims.
import { spectralNorm, toOperator } from "@grpda/linalg";
import { dot, minus, norm } from "#testing/arithmetic";
import { mix } from "./twin.js";

const squared = (u, v) => norm(minus(u, v)) ** 2;

/** A run's sequences, indexed as in the paper. z is not observed: it follows from (9). */
export function record(iterate, planted, settings) {
  const options = { ...planted.options, ...settings, swap: false, average: true, tolerance: 0 };
  const states = [
    { ...options, x: options.x0, y: options.y0 },
    ...iterate(planted.problem, options),
  ];
  const [x, y, tau, beta, average] = ["x", "y", "tau", "beta", "average"].map((name) =>
    states.map((state) => state[name]),
  );
  const z = [x[0]];
  for (const latest of x) z.push(mix(latest, z.at(-1), options.psi));
  const steps = Array.from({ length: states.length - 2 }, (_, k) => k + 1);
  return { ...planted, psi: options.psi, sigma: options.slack, x, y, z, tau, beta, average, steps };
}

/** aₙ of (18); with γ, the Aₙ of (67), which is twice that of Theorem 4.1. */
function energy({ psi, z, y, tau, beta, xBar, yBar }, n, gamma = 0) {
  const primal = ((psi + gamma * tau[n]) / (psi - 1)) * squared(z[n + 1], xBar);
  return primal + squared(y[n - 1], yBar) / beta[n];
}

/** Lemma 3.3: aₙ₊₁ ≤ aₙ − bₙ. */
export function descent(run) {
  const { psi, sigma, x, y, z, tau, beta } = run;
  return run.steps.map((n) => {
    const weight = (psi * tau[n]) / tau[n - 1];
    const moves = weight * squared(x[n + 1], x[n]) + squared(y[n], y[n - 1]) / beta[n];
    const b = weight * squared(z[n + 1], x[n]) + (1 - sigma) * moves; // (19)
    return [energy(run, n + 1) + b, energy(run, n)];
  });
}

/**
 * For every N, with S_N = Σ wₙ:  G(X_N, Y_N) ≤ Σ wₙG(xₙ, yₙ) / S_N ≤ (E₁ − E_{N+1}) / S_N.
 * The paper's last step drops E_{N+1} ≥ 0. Keeping it makes the claim sharp enough to expose a
 * wrong method that converges all the same.
 */
function ergodicBound({ steps, gap, x, y, average }, weight, E) {
  let total = 0;
  let gaps = 0;
  return steps.flatMap((n) => {
    total += weight(n);
    gaps += weight(n) * gap(x[n], y[n]);
    return [
      [gap(average[n].x, average[n].y), gaps / total],
      [gaps / total, (E(1) - E(n + 1)) / total],
    ];
  });
}

/** (31) and (32), for the average (29). */
export function ergodicGap(run) {
  const E = (n) => energy(run, n) / 2;
  return ergodicBound(run, (n) => run.tau[n], E);
}

/** (53) and (54), for the average (40). */
export function acceleratedGap(run) {
  const { beta, tau, gammaG } = run;
  const E = (n) => (beta[n] * energy(run, n, gammaG)) / 2;
  return ergodicBound(run, (n) => beta[n] * tau[n], E);
}

/** The least and the greatest ‖Kᵀy‖ / ‖y‖. */
function gainRange(K) {
  const most = spectralNorm(toOperator(K));
  const reflected = K.map((u, i) => K.map((v, j) => (i === j ? most ** 2 : 0) - dot(u, v)));
  return [Math.sqrt(most ** 2 - spectralNorm(toOperator(reflected))), most];
}

/**
 * Lemma 4.1 (ii): βₙ grows as n², so √βₙ rises at a slope between two constants. By (37) it rises
 * by about γωτ√β/2 a step, where ω tends to (ψ − φ)/ψ. The test (39) cuts τ√β by μ only when it is
 * above 1/‖K‖, and never lets it above √(ψφ) over the least gain of Kᵀ.
 */
export function quadraticBeta({ problem, options, psi, gammaG, y, beta, steps }) {
  const growth = (1 + psi) / psi ** 2;
  const rate = (gammaG * (psi - growth)) / (2 * psi);
  const [least, most] = gainRange(problem.K);
  // After y has converged, the linesearch measures only rounding.
  const last = steps.findLast((n) => norm(minus(y[n], y[n - 1])) > 1e-12);
  return steps.slice(last >> 2, last >> 1).flatMap((n) => {
    const slope = (Math.sqrt(beta[2 * n]) - Math.sqrt(beta[n])) / n;
    return [
      [(rate * options.shrink) / most, slope],
      [slope, (rate * Math.sqrt(psi * growth)) / least],
    ];
  });
}

/** (68): θₙ₊₁Aₙ₊₁ + 2τₙG(xₙ, yₙ) ≤ Aₙ. */
export function contraction(run) {
  const { psi, gammaG, gammaF, gap, x, y, tau, beta } = run;
  const growth = (1 + psi) / psi ** 2;
  return run.steps.map((n) => {
    const omega = (psi - growth) / (psi + growth * gammaG * tau[n]);
    const theta = 1 + Math.min(omega * gammaG, beta[n] * gammaF) * tau[n]; // (63)
    const left = theta * energy(run, n + 1, gammaG) + 2 * tau[n] * gap(x[n], y[n]);
    return [left, energy(run, n, gammaG)];
  });
}
