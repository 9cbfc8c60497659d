import { conjugate } from "../calculus/conjugate.js";
import { translate } from "../calculus/translate.js";
import type { ConvexFunction } from "../convex-function.js";
import type { PerCoordinate } from "../parameters.js";
import { labelled } from "./labels.js";

/**
 * The hinge loss of a support vector machine. Labels are −1 or 1.
 *
 * @formula Σ weightᵢ·max(0, 1 − labelsᵢ·xᵢ)
 * @conjugate ⟨labels, y⟩ if every 0 ≤ −labelsᵢ·yᵢ ≤ weightᵢ
 */
export function hinge(labels: PerCoordinate = 1, weight: PerCoordinate = 1): ConvexFunction {
  return translate(conjugate(labelled(labels, weight).slopes), labels);
}
