import { formatNumber } from "../frame/terminal.js";
import { type BarChart, MOST_BARS } from "../plot/bars.js";
import type { Chart } from "../plot/chart.js";
import { coefficientName, effectOf, keptCoefficients } from "./effects.js";
import type { Fitting } from "./fitting.js";

/** More lines than this are a grey blur that only makes the file large. */
const MOST_LINES = 200;

/** The path of the coefficients, above the validation curve. */
export function searchCharts(fitting: Fitting, search: NonNullable<Fitting["search"]>): Chart[] {
  const { data, model } = fitting;
  const x = Array.from(search.lambdas);
  const shared = {
    x: { label: "lambda (a weaker penalty to the right)", isLogarithmic: true, isReversed: true },
    marks: [
      { x: search.lambdaBest, label: "best", side: 1 as const },
      { x: search.lambdaOneStandardError, label: "one standard error", side: -1 as const },
    ],
  };
  const fullest = { ...model, ...search.models.at(-1) };
  const drawn = [...new Set([...keptCoefficients(model), ...keptCoefficients(fullest)])];
  const paths = drawn.slice(0, MOST_LINES).map((j) => ({
    name: coefficientName(fitting, j),
    x,
    y: search.models.map(
      ({ coefficients }) => coefficients[j] * model.deviations[j % data.X.columns],
    ),
  }));
  const curve = {
    name: "mean ± standard error",
    x,
    y: Array.from(search.meanLoss),
    spread: Array.from(search.standardError),
  };
  return [
    {
      ...shared,
      title: `Path of the model of ${data.target}`,
      y: { label: "effect of one standard deviation" },
      series: paths,
    },
    {
      ...shared,
      title: search.scheme,
      y: {
        label: `${model.loss} loss of a row held out`,
        isLogarithmic: curve.y.every((loss) => loss > 0),
      },
      series: [curve],
    },
  ];
}

/** The coefficients of largest effect. */
export function effectChart(fitting: Fitting): BarChart {
  const { data, model } = fitting;
  const kept = keptCoefficients(model);
  const some = kept.length > MOST_BARS ? `the ${MOST_BARS} largest of ${kept.length}` : kept.length;
  return {
    title: `Coefficients of the model of ${data.target}: ${some} at lambda ${formatNumber(model.lambda, 4)}`,
    label: "effect of one standard deviation (each coefficient stands at the right)",
    bars: kept.slice(0, MOST_BARS).map((j) => ({
      name: coefficientName(fitting, j),
      value: effectOf(model, j),
      note: formatNumber(model.coefficients[j], 4),
    })),
  };
}
