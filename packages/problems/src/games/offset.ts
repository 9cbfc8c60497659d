import type { SolveOptions } from "@grpda/core";
import { lazyState } from "@grpda/core/internal";
import { dense, type LinearOperator } from "@grpda/linalg";
import { asStored, rowReader } from "@grpda/linalg/internal";

/**
 * If all payoffs of a dense game are within a factor of 2 of the first, the game less that payoff.
 * Such differences are exact, and the best strategies stay the same.
 */
export function withoutOffset(K: LinearOperator): { K: LinearOperator; offset: number } {
  const unchanged = { K, offset: 0 };
  if (asStored(K)?.layout !== "dense") return unchanged;
  const { rows, columns, backend } = K;
  const read = rowReader(K);
  const [offset] = read(0).values;
  const isNear = (payoff: number): boolean => payoff / offset >= 0.5 && payoff / offset <= 2;
  for (let i = 0; i < rows; i++) if (!read(i).values.every(isNear)) return unchanged;
  const data = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) data.set(read(i).values, i * columns);
  for (let k = 0; k < data.length; k++) data[k] -= offset;
  return { K: dense({ rows, columns, data }, { backend }), offset };
}

/** The caller's callbacks, which see the figures of the game as it was given. */
export function seeingOffset({ onProgress, stop }: SolveOptions, offset: number): SolveOptions {
  if (offset === 0) return {};
  const restored = (payoffs: Float64Array): Float64Array => payoffs.map((t) => t + offset);
  return {
    onProgress:
      onProgress &&
      ((check): void => onProgress({ ...check, objective: check.objective + offset })),
    stop:
      stop &&
      ((state): boolean => {
        const shown = lazyState(state, () => {
          const { x, y, Kx, KTy } = state;
          return { x, y, Kx: restored(Kx), KTy: restored(KTy) };
        });
        return stop(Object.assign(shown, { objective: state.objective + offset }));
      }),
  };
}
