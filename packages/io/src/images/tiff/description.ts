// TIFF itself knows only pages. ImageJ and OME say in the first page's description what they are.
import { refuse } from "../../input/refuse.js";
import type { Raster } from "../raster.js";
import type { Directory } from "./directories.js";

/** How the pages make up a stack. */
export interface Arrangement extends Pick<Raster, "spacing" | "unit"> {
  /** How many pages there are, if the description says so. */
  readonly pages?: number;
  /** How many pages make one slice, each with its channel. */
  readonly pagesPerSlice: number;
  /** Whether all slices of one channel come before the next channel. */
  readonly isByChannel?: boolean;
}

/** By the field resolutionUnit. */
export const UNITS = [undefined, undefined, "inch", "cm"];
/** OME's units of length, in microns. */
const MICRONS = new Map(Object.entries({ Å: 1e-4, nm: 1e-3, µm: 1, mm: 1e3, cm: 1e4, m: 1e6 }));
/** What matters of a description stands near its start. */
const LONGEST_READ = 2 ** 20;

export function readArrangement(page: Directory, samples: number): Arrangement {
  const bytes = page.field("description")?.bytes.slice(0, LONGEST_READ);
  const text = new TextDecoder().decode(bytes);
  if (/<(\w+:)?OME[\s>]/.test(text)) return fromOme(text, samples);
  const plane = [page.field("xResolution"), page.field("yResolution")].map((field) =>
    field?.count ? 1 / field.at(0) : Number.NaN,
  );
  const unit = UNITS[page.integer("resolutionUnit", 2)];
  if (!text.startsWith("ImageJ=")) return { pagesPerSlice: 1, ...(unit && measures(plane, unit)) };
  const entry = (key: string): string | undefined =>
    new RegExp(`^${key}=([^\\n\\0]*)`, "m").exec(text)?.[1];
  const [pagesPerSlice, slices, frames] = ["channels", "slices", "frames"].map((key) =>
    countIn(entry(key)),
  );
  checkOneSeries(slices, frames);
  const pages = Math.max(countIn(entry("images")), pagesPerSlice * slices * frames);
  const named = entry("unit")?.replace(/\\u([\da-f]{4})/gi, (_, hex) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  // ImageJ leaves out a spacing of 1. Frames are apart in time, not in space.
  const between = entry("spacing") ?? (named && slices > 1 ? 1 : undefined);
  const spacing =
    between && frames === 1
      ? [...plane.map((side) => side || 1), Math.abs(Number(between))]
      : plane;
  return {
    pages,
    pagesPerSlice,
    ...((named ?? unit ?? between) && measures(spacing, named ?? unit)),
  };
}

function fromOme(text: string, samples: number): Arrangement {
  const [first = "", second] = text.match(/<(\w+:)?Pixels\s[^<>]*/g) ?? [];
  if (second) refuse("the TIFF holds several OME images; save one of them by itself");
  const entry = (key: string): string | undefined =>
    new RegExp(`\\s${key}=["']([^"']*)`).exec(first)?.[1];
  const [channels, slices, frames] = ["SizeC", "SizeZ", "SizeT"].map((key) => countIn(entry(key)));
  checkOneSeries(slices, frames);
  const order = entry("DimensionOrder") ?? "XYCZT";
  const pagesPerSlice = Math.ceil(channels / samples);
  const sizes = [..."XYZ"].map(
    (axis) =>
      Number(entry(`PhysicalSize${axis}`)) *
      (MICRONS.get(entry(`PhysicalSize${axis}Unit`) ?? "µm") ?? 1),
  );
  return {
    pages: pagesPerSlice * slices * frames,
    pagesPerSlice,
    isByChannel: order.indexOf("C") > order.indexOf(frames > 1 ? "T" : "Z"),
    ...measures(slices > 1 && sizes[2] > 0 ? sizes : sizes.slice(0, 2), "micron"),
  };
}

function countIn(text: string | undefined): number {
  const count = Number(text);
  return Number.isInteger(count) && count > 0 ? count : 1;
}

function checkOneSeries(slices: number, frames: number): void {
  if (slices === 1 || frames === 1) return;
  refuse(
    `the TIFF holds ${frames} stacks of ${slices} slices, one after another in time; save one of them by itself`,
  );
}

function measures(spacing: number[], unit: string | undefined): Pick<Raster, "spacing" | "unit"> {
  return spacing.every((side) => side > 0 && side < Infinity)
    ? { spacing, ...(unit && { unit }) }
    : {};
}
