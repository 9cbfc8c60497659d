// For `npm run bench -- race examples/own-problem.mjs`: a signal with steps, smoothed in ℓ1.
const signal = Array.from({ length: 2000 }, (_, i) => Math.floor(i / 400) + Math.sin(i * i) / 3);

export default ({ differences, l1, squaredDistance }) => ({
  g: squaredDistance(signal),
  K: differences(signal.length),
  f: l1(2),
});
