import type { DeblurOptions, InpaintOptions } from "@grpda/problems";
import type { SolvingFlags } from "../frame/flags.js";

export type ModelFlags = Pick<
  DeblurOptions,
  "weight" | "regularizer" | "smoothing" | "secondOrder" | "range"
>;

export interface OutputFlags {
  depth?: "8" | "16" | "32" | "64";
  quality?: number;
}

export interface ImagingFlags
  extends SolvingFlags,
    ModelFlags,
    OutputFlags,
    Pick<DeblurOptions, "loss" | "tile" | "boundary" | "damping" | "chroma" | "spacing">,
    Pick<InpaintOptions, "content"> {
  sigma?: number[];
  kernel?: string;
  mask?: string;
}

export interface ReconstructFlags extends SolvingFlags, ModelFlags, OutputFlags {
  angles?: string;
  arc?: number;
  center?: number;
  size?: number;
  views?: "rows" | "columns";
}

export type Restoration = "denoise" | "deblur" | "inpaint";
