import { Block } from "../../kernels/block.js";
import { type Backend, CORRELATION_GRAIN } from "../../kernels/kernels.js";
import { circularConvolution, fft, powerOfTwo } from "../../transforms/fft.js";

// An image with padded rows is one long signal, and a kernel is a list of taps on that signal. A
// filter sets signal[i] ← Σₜ weightₜ·signal[i + offsetₜ], which can be done in place, left to right.

export type Taps = readonly { readonly offset: number; readonly weight: number }[];

/** The taps of each pass, for the product and for its adjoint. */
export interface Passes {
  readonly forward: readonly Taps[];
  readonly adjoint: readonly Taps[];
}

export interface Filter {
  /** The signal lies at the start of this block, and `run` reads `capacity` entries of it. */
  readonly block: Block;
  readonly capacity: number;
  readonly backend?: Backend;
  /** Filters the first `length` entries of the signal. */
  run(direction: keyof Passes): void;
}

/** Sums the taps. `span` is the largest offset that the passes reach together. */
export function directFilter(passes: Passes, length: number, span: number): Filter {
  const filtered = CORRELATION_GRAIN * Math.ceil((length + span) / CORRELATION_GRAIN);
  const capacity = filtered + span;
  const table: number[] = [];
  const place = (taps: Taps): { start: number; count: number } => {
    const start = capacity + table.length;
    for (const { offset, weight } of taps) table.push(weight, offset);
    return { start, count: taps.length };
  };
  const lists = { forward: passes.forward.map(place), adjoint: passes.adjoint.map(place) };
  const block = new Block(capacity + table.length);
  block.doubles(capacity, table.length).set(table);
  // A tap is a double and then a 32-bit offset.
  const integers = block.integers(capacity, 2 * table.length);
  for (let k = 1; k < table.length; k += 2) integers[2 * k] = table[k];
  return {
    block,
    capacity,
    backend: block.heap.backend,
    run(direction): void {
      const at = block.address();
      const list = lists[direction];
      for (let k = 0; k < list.length; k++) {
        block.heap.kernels.correlate(at, filtered, at + list[k].start, list[k].count);
      }
    },
  };
}

/** The window that filters a signal with the fewest butterflies, and their number. */
export function bestWindow(length: number, span: number): { window: number; work: number } {
  let best = { window: 0, work: Infinity };
  for (let window = powerOfTwo(span + 1); window < 4 * (length + span); window *= 2) {
    const work = Math.ceil(length / (2 * (window - span))) * window * Math.log2(4 * window);
    if (work < best.work) best = { window, work };
  }
  return best;
}

/** Overlap-save, with two windows at once as the real and the imaginary part. One pass only. */
export function fftFilter(passes: Passes, length: number, span: number): Filter {
  const { window } = bestWindow(length, span);
  const step = window - span;
  const capacity = 2 * step * Math.ceil(length / (2 * step)) + span;
  const block = new Block(capacity, "plain");
  const signal = block.heap.doubles;
  const plan = fft(window);
  const z = new Float64Array(2 * window);
  const convolver = ([taps]: readonly Taps[]): ((z: Float64Array) => void) => {
    const filter = new Float64Array(2 * window);
    for (const { offset, weight } of taps) filter[2 * ((window - offset) % window)] = weight;
    return circularConvolution(filter, plan);
  };
  const convolve = { forward: convolver(passes.forward), adjoint: convolver(passes.adjoint) };
  return {
    block,
    capacity,
    run(direction): void {
      for (let start = 0; start < length; start += 2 * step) {
        for (let k = 0; k < window; k++) {
          z[2 * k] = signal[start + k];
          z[2 * k + 1] = signal[start + step + k];
        }
        convolve[direction](z);
        for (let k = 0; k < step; k++) {
          signal[start + k] = z[2 * k];
          signal[start + step + k] = z[2 * k + 1];
        }
      }
    },
  };
}
