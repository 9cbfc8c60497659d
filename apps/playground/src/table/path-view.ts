import type { SavedModel } from "@grpda/io";
import { Chart, COLOUR_COUNT, seriesColour } from "../page/chart.js";
import { find, showReading } from "../page/dom.js";
import { counted, formatCount, formatNumber } from "../page/format.js";
import { fillTable, legendEntry } from "../page/table.js";
import type { TablePath } from "./job.js";

const MOST_LISTED = 20;

function describeQuality({ steps, best, accuracy, auc }: TablePath, step: number): string {
  const { explained, heldOut, saved } = steps[step];
  const measure = saved.loss === "squared" ? "R²" : "Share of the loss explained:";
  const shown = (share: number): string => share.toFixed(3).replace("-", "−");
  const figures = [
    `${measure} ${shown(heldOut)} on rows held out, and ${shown(explained)} on those fitted.`,
    step === best &&
      accuracy !== undefined &&
      `Held out, ${(100 * accuracy).toFixed(1)}% are classified correctly${auc === undefined ? "" : `, with an AUC of ${shown(auc)}`}.`,
  ];
  return figures.filter(Boolean).join(" ");
}

/** The chart of a path, and the model at the λ that the slider picks. It starts at the best. */
export class PathView {
  private readonly panel: HTMLElement;
  private readonly chart: Chart;
  private readonly slider: HTMLInputElement;
  private steps: TablePath["steps"] = [];

  constructor(panel: HTMLElement) {
    this.panel = panel;
    this.chart = new Chart(find(panel, ".chart"));
    this.slider = find(panel, "#lambda");
  }

  get saved(): SavedModel {
    return this.steps[this.slider.valueAsNumber].saved;
  }

  show(path: TablePath): void {
    const { panel, slider } = this;
    this.steps = path.steps;
    find(panel, ".answer").hidden = false;
    slider.max = String(path.steps.length - 1);
    slider.value = String(path.best);
    const showStep = (): void => {
      find(panel, ".quality").textContent = describeQuality(path, slider.valueAsNumber);
      this.drawChart(path, slider.valueAsNumber);
      this.listModel(path, slider.valueAsNumber);
    };
    slider.oninput = showStep;
    showStep();
  }

  private drawChart({ steps, traces }: TablePath, step: number): void {
    const lambdas = steps.map(({ lambda }) => lambda);
    const lines = traces.map(({ coefficients, deviation }, rank) => ({
      x: lambdas,
      y: coefficients.map((coefficient) => coefficient * deviation),
      colour: seriesColour(rank),
      width: rank < COLOUR_COUNT ? 2.25 : 1,
    }));
    this.chart.draw({
      description: `The effect of each feature on ${steps[0].saved.target}, as λ falls`,
      x: { label: "Penalty λ", isLogarithmic: true, isReversed: true },
      y: { label: "Effect of one standard deviation" },
      lines: lines.reverse(),
      mark: lambdas[step],
    });
  }

  private listModel({ steps, traces, rows, size, best }: TablePath, step: number): void {
    const { lambda, nonzeros, saved } = steps[step];
    showReading(this.slider, formatNumber(lambda) + (step === best ? " (best)" : ""));
    const kept = traces
      .map(({ name, coefficients, deviation }, rank) => {
        const coefficient = coefficients[step];
        return { name, rank, coefficient, effect: coefficient * deviation };
      })
      // The table is the chart's legend too, so a coloured line always has its row.
      .filter(({ coefficient, rank }) => coefficient !== 0 || rank < COLOUR_COUNT)
      .slice(0, MOST_LISTED);
    const unlisted = nonzeros - kept.filter(({ coefficient }) => coefficient !== 0).length;
    const share = `${formatCount(nonzeros)} of ${counted(size, saved.intercepts ? "coefficient" : "feature")}`;
    const intercepts = (saved.intercepts ?? [saved.intercept]).map((value, c) => [
      saved.intercepts ? `${saved.classes?.[c]}: intercept` : "Intercept",
      formatNumber(value),
      "",
    ]);
    const subject =
      saved.classes?.length === 2 && !saved.intercepts
        ? `${saved.target} = ${saved.classes[1]}`
        : saved.target;
    fillTable(find(this.panel, "table"), {
      caption: `${subject} from ${share}, on ${counted(rows, "row")}`,
      header: ["Feature", "Coefficient", "Effect"],
      rows: [
        ...kept.map(({ name, rank, coefficient, effect }) => [
          legendEntry(name, seriesColour(rank)),
          formatNumber(coefficient),
          formatNumber(effect),
        ]),
        ...(unlisted > 0 ? [[`and ${formatCount(unlisted)} more`, "", ""]] : []),
        ...intercepts.slice(0, MOST_LISTED),
      ],
    });
  }
}
