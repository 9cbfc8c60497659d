export interface Timed<Value> {
  readonly value: Value;
  readonly seconds: number;
}

/** Runs `work` once, by the wall clock. */
export function timed<Value>(work: () => Value): Timed<Value> {
  const began = performance.now();
  const value = work();
  return { value, seconds: (performance.now() - began) / 1000 };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function shiftedGeometricMean(values: readonly number[], shift: number): number {
  const logs = values.reduce((sum, value) => sum + Math.log(value + shift), 0);
  return Math.exp(logs / values.length) - shift;
}

/** The mean time of a call of something short, which is repeated for `duration` seconds. */
export function secondsPerCall(work: () => unknown, duration = 0.1): number {
  let calls = 0;
  let seconds = 0;
  for (let batch = 1; seconds < duration; batch = Math.ceil(calls / 2)) {
    seconds += timed(() => {
      for (let call = 0; call < batch; call++) work();
    }).seconds;
    calls += batch;
  }
  return seconds / calls;
}
