import { type LdlKernels, PANEL, PIVOT_FLOOR, PIVOT_NOISE, STRIP } from "../ldl-kernels.js";

/** The address of column 0 in row i of a panel. The columns follow `STRIP` apart. */
function rowOf(panel: number, width: number, i: number): number {
  return panel + (i - (i % STRIP)) * width + (i % STRIP);
}

export function plainLdlKernels(heap: Float64Array, integers: Int32Array): LdlKernels {
  /** Makes a pivot safe to divide by, and returns its inverse. */
  function settlePivot(pivot: number, sign: number, report: number): number {
    const size = sign * heap[pivot];
    const scale = heap[pivot + 1];
    if (size > PIVOT_NOISE * scale) return sign / size;
    const settled = Math.max(Math.abs(size), PIVOT_FLOOR * scale);
    heap[report] = Math.max(heap[report], (settled - size) / scale);
    heap[pivot] = sign * settled;
    return sign / settled;
  }

  function reducePivot(pivot: number, term: number): void {
    heap[pivot] -= term;
    heap[pivot + 1] += Math.abs(term);
  }

  /** Σ uₖdₖvₖ over the first `count` columns of two rows of a panel. */
  function weighedDot(u: number, v: number, pivots: number, count: number): number {
    let sum = 0;
    for (let k = 0; k < count; k++) {
      sum += heap[u + STRIP * k] * heap[pivots + 2 * k] * heap[v + STRIP * k];
    }
    return sum;
  }

  function readPanel(panels: number, p: number): Record<keyof typeof PANEL, number> {
    const at = 2 * panels + PANEL.size * p;
    const [first, width, top, height, rows, values] = integers.subarray(at, at + PANEL.size);
    return { first, width, top, height, rows, values, size: height * width };
  }

  return {
    factorColumns(count, starts, rows, L, targets, pivots, signs, inverses, report): void {
      for (let j = 0, k = 0, target = 2 * targets; j < count; j++) {
        heap[inverses + j] = settlePivot(pivots + 2 * j, heap[signs + j], report);
        for (const end = integers[2 * starts + j + 1]; k < end; k++) {
          const multiplier = heap[L + k] * heap[inverses + j];
          reducePivot(pivots + 2 * integers[2 * rows + k], multiplier * heap[L + k]);
          heap[L + k] = multiplier;
          for (let i = k + 1; i < end; i++)
            heap[L + integers[target++]] -= multiplier * heap[L + i];
        }
      }
    },

    updatePanel(source, width, rows, height, from, to, pivots, places, first, target): void {
      for (let i = from + 1; i < height; i++) {
        const row = rowOf(source, width, i);
        const place = target + integers[2 * places + integers[2 * rows + i]];
        for (let j = from; j < Math.min(i, to); j++) {
          const column = STRIP * (integers[2 * rows + j] - first);
          heap[place + column] -= weighedDot(row, rowOf(source, width, j), pivots, width);
        }
      }
    },

    factorPanel(panel, first, width, top, rows, height, pivots, signs, inverses, report): void {
      const own = pivots + 2 * first;
      for (let j = 0; j < width; j++) {
        const inverse = settlePivot(own + 2 * j, heap[signs + first + j], report);
        heap[inverses + first + j] = inverse;
        for (let i = top > 0 ? j + 1 : 0; i < height; i++) {
          const row = rowOf(panel, width, i);
          const earlier = top > 0 ? weighedDot(row, rowOf(panel, width, j), own, j) : 0;
          const value = heap[row + STRIP * j] - earlier;
          heap[row + STRIP * j] = value * inverse;
          reducePivot(pivots + 2 * integers[2 * rows + i], value * inverse * value);
        }
      }
    },

    forwardColumns(count, starts, rows, L, x): void {
      for (let j = 0, k = 0; j < count; j++) {
        for (const end = integers[2 * starts + j + 1]; k < end; k++) {
          heap[x + integers[2 * rows + k]] -= heap[L + k] * heap[x + j];
        }
      }
    },

    forwardPanels(count, panels, lists, L, x): void {
      for (let p = 0; p < count; p++) {
        const { first, width, top, height, rows, values } = readPanel(panels, p);
        for (let i = 0; i < height; i++) {
          const row = rowOf(L + values, width, i);
          const end = i < top ? Math.min(i, width) : width;
          let sum = 0;
          for (let j = 0; j < end; j++) sum += heap[row + STRIP * j] * heap[x + first + j];
          heap[x + integers[2 * (lists + rows) + i]] -= sum;
        }
      }
    },

    backwardPanels(count, panels, lists, L, inverses, x): void {
      for (let p = count - 1; p >= 0; p--) {
        const { first, width, top, height, rows, values } = readPanel(panels, p);
        for (let j = first; j < first + width; j++) heap[x + j] *= heap[inverses + j];
        for (let i = height - 1; i >= 0; i--) {
          const row = rowOf(L + values, width, i);
          const end = i < top ? Math.min(i, width) : width;
          const known = heap[x + integers[2 * (lists + rows) + i]];
          for (let j = 0; j < end; j++) heap[x + first + j] -= heap[row + STRIP * j] * known;
        }
      }
    },

    backwardColumns(count, starts, rows, L, inverses, x): void {
      for (let j = count - 1; j >= 0; j--) {
        let rest = heap[x + j] * heap[inverses + j];
        for (let k = integers[2 * starts + j]; k < integers[2 * starts + j + 1]; k++) {
          rest -= heap[L + k] * heap[x + integers[2 * rows + k]];
        }
        heap[x + j] = rest;
      }
    },

    gather(count, indices, x, out): void {
      for (let i = 0; i < count; i++) heap[out + i] = heap[x + integers[2 * indices + i]];
    },
  };
}
