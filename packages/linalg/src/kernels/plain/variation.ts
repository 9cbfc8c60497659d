import type { VariationKernels } from "../variation-kernels.js";

export function plainVariationKernels(heap: Float64Array): VariationKernels {
  return {
    descendToward(x, z, KTy, center, length, share, tau): void {
      const damping = 1 / (1 + tau);
      for (let i = 0; i < length; i++) {
        heap[z + i] += share * (heap[x + i] - heap[z + i]);
        heap[x + i] = damping * (heap[z + i] + tau * (heap[center + i] - heap[KTy + i]));
      }
    },
    ascendRow(x, y, out, width, channels, below, sigma, radius, reach, isIsotropic): void {
      const last = (width - 1) * channels;
      const limit = isIsotropic ? Infinity : radius;
      for (let i = 0; i < last + channels; i++) {
        const here = heap[x + i];
        const across = heap[y + 2 * i] + sigma * (i < last ? heap[x + i + channels] - here : 0);
        const down = heap[y + 2 * i + 1] + sigma * (heap[x + i + below] - here);
        heap[out + 2 * i] = Math.min(Math.max(across, -limit), limit);
        heap[out + 2 * i + 1] = Math.min(Math.max(down, -limit), limit);
      }
      if (!isIsotropic) return;
      const group = 2 * channels;
      for (let start = out; start < out + width * group; start += group) {
        let squares = 0;
        for (let k = start; k < start + group; k++) squares += heap[k] * heap[k];
        const factor = radius / Math.max(Math.sqrt(squares), reach);
        for (let k = start; k < start + group; k++) heap[k] *= factor;
      }
    },
    divergeAndCompare(y, oldY, KTy, oldKTy, length, right, below, sums): void {
      let moved = 0;
      let response = 0;
      for (let i = 0, k = y; i < length; i++, k += 2) {
        heap[KTy + i] = heap[k - 2 * right] - heap[k] + (heap[k + 1 - 2 * below] - heap[k + 1]);
        moved += (heap[k] - heap[oldY + 2 * i]) ** 2 + (heap[k + 1] - heap[oldY + 2 * i + 1]) ** 2;
        response += (heap[KTy + i] - heap[oldKTy + i]) ** 2;
      }
      heap[sums] += moved;
      heap[sums + 1] += response;
    },
  };
}
