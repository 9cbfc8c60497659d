import type { Fitting } from "./fitting.js";
import type { FitFlags } from "./flags.js";

/** With this share of the held-out loss explained, a better model would hardly differ. */
const NOTHING_LEFT = 0.9999;
/** A target of at most so many whole numbers, each in several rows on average, may be classes. */
const FEW_VALUES = 10;
const ROWS_A_VALUE = 5;

function remarkOnTarget({ data, model }: Fitting, flags: FitFlags): string | undefined {
  const { y, classes } = data;
  if (classes && !model.classes && !model.labels) {
    return `The target was read as 0 for "${classes[0]}" and 1 for "${classes[1]}".`;
  }
  if (classes || flags.loss || flags.exposure) return undefined;
  const values = new Set<number>();
  for (const value of y) if (values.add(value).size > FEW_VALUES) return undefined;
  if (values.size === 2)
    return "The target has only two values. To fit a classifier, use --loss logistic.";
  if (
    values.size < 2 ||
    y.length < ROWS_A_VALUE * values.size ||
    ![...values].every(Number.isInteger)
  )
    return undefined;
  return `The target has only ${values.size} values, all whole numbers. If they stand for classes, use --loss multinomial.`;
}

/** What the user may not have meant, or should know of the search. */
export function remarksOn(fitting: Fitting, flags: FitFlags): string[] {
  const { search } = fitting;
  const remarks = [
    remarkOnTarget(fitting, flags),
    flags.alpha === 0 &&
      "--alpha 0 means no penalty here, as in scikit-learn. For ridge, which glmnet calls alpha = 0, use --l1-ratio 0.",
    search &&
      search.status !== "optimal" &&
      `A fit of the cross-validation ended in "${search.status}", so lambda may not be the best.`,
    search?.status === "optimal" &&
      search.isStillFalling &&
      search.explained < NOTHING_LEFT &&
      "The held-out loss was still falling at the smallest lambda tried. A smaller --lambda may fit better.",
  ];
  return remarks.filter((remark) => typeof remark === "string");
}
