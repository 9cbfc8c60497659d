/** A function that offers only the two required members. */
export const withoutCapabilities = (h) => ({
  value: (x) => h.value(x),
  prox: (v, step, out) => h.prox(v, step, out),
});
