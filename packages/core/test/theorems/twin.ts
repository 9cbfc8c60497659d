// Algorithms 3.1, 4.1 and 4.2 written out slowly, with places at which they can be broken.
import { prox } from "@grpda/prox";
import { minus, norm, times, transpose } from "#testing/arithmetic";

export const combine = (a, u, b, v) => Array.from(u, (entry, i) => a * entry + b * v[i]);

/** (9) */
export const mix = (x, z, psi) => combine((psi - 1) / psi, x, 1 / psi, z);

const SOUND = {
  mix,
  accepts: (left, right) => left <= right, // (12)
  nextBeta: (beta, increase) => beta * (1 + increase), // (37)
};

export const FAULTS = {
  "the weights of the mix are exchanged": { mix: (x, z, psi) => mix(z, x, psi) },
  "the mix is left out": { mix: (x) => x },
  "the test accepts steps that are too long": { accepts: (left, right) => left <= 2 * right },
  "the test accepts every step": { accepts: () => true },
  "β grows by a sum, not a product": { nextBeta: (beta, increase) => beta + increase },
};

/** A stand-in for `iterate`, with the given fault. */
export function twin(fault = {}) {
  const rules = { ...SOUND, ...fault };
  return function* ({ K, g, fConjugate }, options) {
    const { psi, shrink, slack, gamma = 0, maxIterations } = options;
    const KT = transpose(K);
    const growth = (1 + psi) / psi ** 2;
    let { x0: x, x0: z, y0: y, tau, beta } = options;
    let average = { x, y };
    let total = 0;
    for (let n = 1; n <= maxIterations && norm(y) < 1e50; n++) {
      z = rules.mix(x, z, psi);
      x = prox(g, combine(1, z, -tau, times(KT, y)), tau);
      beta = rules.nextBeta(beta, (gamma * tau * (psi - growth)) / (psi + growth * gamma * tau));
      for (let trial = growth * tau; ; trial *= shrink) {
        const next = prox(fConjugate, combine(1, y, beta * trial, times(K, x)), beta * trial);
        const left = Math.sqrt(beta * trial) * norm(times(KT, minus(next, y)));
        if (!rules.accepts(left, slack * Math.sqrt(psi / tau) * norm(minus(next, y)))) continue;
        [y, tau] = [next, trial];
        break;
      }
      total += beta * tau;
      const share = (beta * tau) / total;
      average = {
        x: combine(1 - share, average.x, share, x),
        y: combine(1 - share, average.y, share, y),
      };
      yield { x, y, tau, beta, average };
    }
  };
}
