// For `npm run bench -- race examples/own-prox.mjs`: Σ max(xᵢ, 0), which charges only for gains.
export default {
  value: (x) => x.reduce((sum, t) => sum + Math.max(t, 0), 0),
  prox(v, step, out) {
    for (let i = 0; i < v.length; i++) out[i] = v[i] - Math.min(Math.max(v[i], 0), step);
  },
};
