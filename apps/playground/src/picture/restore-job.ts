import type { Progress, Summary } from "@grpda/core";
import { writePng } from "@grpda/io";
import { convolution, multiply } from "@grpda/linalg";
import {
  deblur,
  denoise,
  type Image,
  type ImagingOptions,
  type ImagingResult,
  inpaint,
} from "@grpda/problems";
import { seeded } from "../random.js";
import { throttled } from "../worker/throttle.js";
import { isOpacity, type Opened, type Pixels, pixelsOf, shown } from "./display.js";

export type Task =
  { name: "denoise" } | { name: "deblur"; sigma: number } | { name: "inpaint"; mask: Uint8Array };

export interface RestoreRequest {
  picture: Opened;
  task: Task;
  /** Whether to add noise first, and to blur before that if the task is to deblur. */
  spoils: boolean;
  /** Undefined lets the library choose. */
  weight: number | undefined;
}

/** As shares of white. */
const NOISE = { denoise: 0.1, deblur: 0.01, inpaint: 0.1 };
/** Looser than the library's: the slider should answer soon, and the eye gains little after this. */
const DENOISING_TOLERANCE = 1e-4;
/** As in the command. */
const [CHROMA, SMOOTHING] = [2, 0.007];

function spoilt({ image, display }: Opened, task: Task): Image {
  const { normal } = seeded(1);
  const noise = NOISE[task.name] * (display.white - display.black);
  const base = task.name === "deblur" ? blurred(image, task.sigma) : image.data;
  return {
    ...image,
    data: base.map((value, i) => (isOpacity(image, i) ? image.data[i] : value + noise * normal())),
  };
}

function blurred({ width, height, channels, data }: Image, sigma: number): Float64Array {
  const radius = Math.round(4 * sigma);
  const bell = Array.from({ length: 2 * radius + 1 }, (_, i) =>
    Math.exp(-(((i - radius) / sigma) ** 2) / 2),
  );
  const total = bell.reduce((sum, entry) => sum + entry) ** 2;
  return multiply(
    convolution(
      { width, height, channels },
      bell.map((a) => bell.map((b) => (a * b) / total)),
    ),
    data,
  );
}

function solve(
  given: Image,
  { picture, task }: RestoreRequest,
  options: ImagingOptions,
): ImagingResult {
  if (task.name === "inpaint")
    return inpaint(given, { ...options, mask: task.mask, content: "auto" });
  if (task.name === "denoise")
    return denoise(given, { ...options, chroma: CHROMA, tolerance: DENOISING_TOLERANCE });
  const { black, white } = picture.display;
  // A stretched picture may have points far brighter than the white that it is shown with.
  const brightest = given.data.reduce(
    (most, value, i) => (isOpacity(given, i) ? most : Math.max(most, value)),
    white,
  );
  const range = [black, white === 1 ? 1 : brightest + 2 * (white - black)] as const;
  const model = {
    regularizer: "huber",
    smoothing: SMOOTHING * (white - black),
    chroma: CHROMA,
    damping: "auto",
  } as const;
  return deblur(given, { ...options, ...model, sigma: task.sigma, range });
}

export function restorePicture(
  request: RestoreRequest,
  report: (update: { given: Pixels } | Progress) => void,
): Summary & { weight: number; restored: Pixels; png: Uint8Array<ArrayBuffer> } {
  const { picture, task, spoils, weight } = request;
  const { display, isOnUnitScale } = picture;
  const given = spoils ? spoilt(picture, task) : picture.image;
  report({ given: pixelsOf(given, display) });
  const {
    image,
    dual: _dual,
    ...summary
  } = solve(given, request, { weight, onProgress: throttled(report) });
  const png = writePng({ ...picture, ...(isOnUnitScale ? image : shown(image, display)) });
  return { ...summary, restored: pixelsOf(image, display), png };
}
