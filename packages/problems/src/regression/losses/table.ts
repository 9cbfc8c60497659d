import { gamma } from "./gamma.js";
import { hinge } from "./hinge.js";
import { huber } from "./huber.js";
import { logistic } from "./logistic.js";
import type { LossFamily } from "./loss.js";
import { multinomial } from "./multinomial.js";
import { poisson } from "./poisson.js";
import { quantile } from "./quantile.js";
import { squared } from "./squared.js";
import { tweedie } from "./tweedie.js";

export type RegressionLoss =
  | "squared"
  | "logistic"
  | "huber"
  | "quantile"
  | "hinge"
  | "poisson"
  | "multinomial"
  | "gamma"
  | "tweedie";

export const LOSSES: Readonly<Record<RegressionLoss, LossFamily>> = {
  squared,
  logistic,
  huber,
  quantile,
  hinge,
  poisson,
  multinomial,
  gamma,
  tweedie,
};

export const LOSS_NAMES = /* @__PURE__ */ Object.keys(LOSSES) as RegressionLoss[];
