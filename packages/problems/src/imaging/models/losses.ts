import { InputError } from "@grpda/linalg";
import { checkChoice } from "@grpda/linalg/internal";
import {
  type ConvexFunction,
  kullbackLeibler,
  l1,
  scale,
  squaredDistance,
  translate,
} from "@grpda/prox";
import type { Ranged, StoredPicture } from "../image.js";

/** The data term: for Gaussian noise, for outliers such as salt and pepper, or for counts. */
export type ImageLoss = "squared" | "l1" | "poisson";

interface Loss {
  /** z ↦ the loss of z/gain against the data. A gain balances a block of K against the others. */
  against(data: Float64Array, gain: number): ConvexFunction;
  /** Where s·u − loss(u) is greatest, for one sample. */
  maximiser(slope: number, datum: number): number;
}

const times = (gain: number, data: Float64Array): Float64Array =>
  gain === 1 ? data : data.map((datum) => gain * datum);

export const LOSSES: Readonly<Record<ImageLoss, Loss>> = {
  squared: {
    against: (data, gain) => squaredDistance(times(gain, data), 1 / gain ** 2),
    maximiser: (slope, datum) => datum + slope,
  },
  l1: {
    against: (data, gain) => translate(l1(1 / gain), times(gain, data)),
    maximiser: (slope, datum) => (Math.abs(slope) <= 1 ? datum : slope * Infinity),
  },
  poisson: {
    against(data, gain): ConvexFunction {
      const divergence = kullbackLeibler(times(gain, data));
      return gain === 1 ? divergence : scale(divergence, 1 / gain);
    },
    maximiser: (slope, datum) => (slope < 1 ? datum / (1 - slope) : Infinity),
  },
};

export function checkLoss(loss: ImageLoss, { samples, range }: Ranged<StoredPicture>): void {
  checkChoice(loss, "loss", Object.keys(LOSSES));
  if (loss !== "poisson" || range[0] >= 0) return;
  const negative = samples.findIndex((sample) => sample < 0);
  const found = `sample ${negative} of the image is ${samples[negative]}`;
  throw new InputError("image", `The "poisson" loss needs counts, but ${found}`);
}
