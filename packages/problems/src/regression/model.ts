import type { SolvedBy, Summary } from "@grpda/core";
import type { RegressionLoss } from "./losses/table.js";

/** What `predict` needs of a model. It is plain data, so it may have been through JSON. */
export interface LinearModel {
  readonly loss: RegressionLoss;
  /** One for each column, in the units of the data. For the multinomial loss, class by class. */
  readonly coefficients: ArrayLike<number>;
  readonly intercept: number;
  /** For the logistic and hinge losses: the smaller label, then the larger. */
  readonly classes?: readonly [number, number];
  /** For the multinomial loss: the label of each class, rising, and its intercept. `intercept` is 0. */
  readonly labels?: readonly number[];
  readonly intercepts?: ArrayLike<number>;
}

/** A fitted model, with the certificate of its fit. */
export interface FittedModel extends LinearModel, Summary {
  readonly coefficients: Float64Array;
  readonly solvedBy: SolvedBy;
  readonly lambda: number;
  /** The least λ that leaves every penalised coefficient at zero. */
  readonly lambdaMax: number;
  readonly l1Ratio: number;
  /** For the quantile loss. */
  readonly quantile?: number;
  /** For the Huber loss. */
  readonly delta?: number;
  /** For the Tweedie loss. */
  readonly power?: number;
  /** How many coefficients are not zero. */
  readonly nonzeros: number;
  /** 1 − loss / the loss of the intercept alone, on the fitted rows. For squared loss it is R². */
  readonly explained: number;
}

export interface FitResult extends FittedModel {
  /** The feasible dual point behind `gap`, one entry for each row. For the multinomial loss, class by class. */
  readonly dual: Float64Array;
  /** The population standard deviation of each column. Times a coefficient, it is an effect. */
  readonly deviations: Float64Array;
}
