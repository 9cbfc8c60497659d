import { calculus } from "./calculus.js";
import { losses } from "./losses.js";
import { norms } from "./norms.js";
import { sets } from "./sets.js";

export const table = [...norms, ...losses, ...sets, ...calculus];
