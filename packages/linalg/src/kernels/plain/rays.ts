import type { RayKernels } from "../ray-kernels.js";

export function plainRayKernels(heap: Float64Array): RayKernels {
  return {
    gatherRays(pairs, rays, first, end, start, perRay, weight): void {
      for (let t = first; t < end; t++) {
        const position = start + t * perRay;
        const i = position | 0;
        heap[rays + t] += weight * (heap[pairs + 2 * i] + (position - i) * heap[pairs + 2 * i + 1]);
      }
    },
    scatterRays(pairs, rays, first, end, start, perRay, weight): void {
      for (let t = first; t < end; t++) {
        const position = start + t * perRay;
        const i = position | 0;
        heap[pairs + 2 * i] += weight * heap[rays + t];
        heap[pairs + 2 * i + 1] += weight * heap[rays + t] * (position - i);
      }
    },
  };
}
