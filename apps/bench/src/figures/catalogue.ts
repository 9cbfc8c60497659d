import { defaultsTable } from "../defaults/command.js";
import { PROGRAM_SHIFT } from "../duels/report.js";
import { trendTable } from "../gallery/trend.js";
import { memoryTable } from "../kernels/memory.js";
import { kernelsTable } from "../kernels/products.js";
import { scalingTable } from "../kernels/scaling.js";
import { loadingTable } from "../loading/command.js";
import { duelFigure } from "./duels.js";
import type { Figure } from "./figure.js";
import { peersFigure } from "./peers.js";

const whole = (name: string, render: Figure["render"]): Figure => ({ name, words: [name], render });

const SIMPLEX = { peer: "HiGHS simplex", shift: PROGRAM_SHIFT };

/** The sections of docs/benchmarks.md. Those that the README quotes come first. */
export const FIGURES: readonly Figure[] = [
  duelFigure("gallery", "gallery", {
    peer: "Clarabel",
    shift: 0,
    isListed: true,
    work: "Ordinary convex models",
  }),
  duelFigure("netlib", "netlib", { ...SIMPLEX, work: "Linear programs of Netlib" }),
  duelFigure("qp", "qp", {
    peer: "Clarabel",
    shift: PROGRAM_SHIFT,
    work: "Quadratic programs of Maros and Mészáros",
  }),
  peersFigure("validation", "Cross-validating a sparse model"),
  peersFigure("lasso", "One very sparse LASSO fit"),
  peersFigure("path", "A LASSO path"),
  peersFigure("paper-lasso", "The paper's LASSO cases"),
  peersFigure("game", "The paper's games"),
  peersFigure("denoise", "Denoising to 1e-4 of the optimum"),
  peersFigure("photograph", "Denoising a photograph, with the defaults"),
  duelFigure("warm", "gallery --warm", { peer: "Clarabel", shift: 0 }),
  duelFigure("large", "netlib --large", { ...SIMPLEX, isListed: true }),
  duelFigure("tight", "netlib --tolerance 1e-9 --alone --rounds 1", { shift: PROGRAM_SHIFT }),
  whole("trend", trendTable),
  peersFigure("ridge"),
  peersFigure("first-calls"),
  whole("defaults", defaultsTable),
  peersFigure("spectral-prox"),
  peersFigure("ldl"),
  peersFigure("products"),
  whole("kernels", kernelsTable),
  whole("scaling", scalingTable),
  whole("memory", memoryTable),
  whole("loading", loadingTable),
];
