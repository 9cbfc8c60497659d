import { Chart, COLOUR_COUNT, seriesColour } from "../page/chart.js";
import { find, showNotes, showReading } from "../page/dom.js";
import { counted, formatCount, formatNumber } from "../page/format.js";
import { fillTable, legendEntry } from "../page/table.js";
import type { LassoPath } from "./job.js";

const MOST_LISTED = 20;
/** The slider starts at the sparsest model that explains this share of what the fullest does. */
const NEARLY_ALL = 0.99;

/** The chart of a path, and the model at the λ that the slider picks. */
export class PathView {
  private readonly panel: HTMLElement;
  private readonly chart: Chart;
  private readonly slider: HTMLInputElement;

  constructor(panel: HTMLElement) {
    this.panel = panel;
    this.chart = new Chart(find(panel, ".chart"));
    this.slider = find(panel, "#lambda");
  }

  show(path: LassoPath): void {
    const { panel, slider } = this;
    const { steps } = path;
    const enough = NEARLY_ALL * steps[steps.length - 1].explained;
    find(panel, ".answer").hidden = false;
    showNotes(panel, path.notes);
    slider.max = String(steps.length - 1);
    slider.value = String(steps.findIndex(({ explained }) => explained >= enough));
    const showStep = (): void => {
      this.drawChart(path, slider.valueAsNumber);
      this.listModel(path, slider.valueAsNumber);
    };
    slider.oninput = showStep;
    showStep();
  }

  private drawChart({ steps, traces, target }: LassoPath, step: number): void {
    const lambdas = steps.map(({ lambda }) => lambda);
    const lines = traces.map(({ coefficients, deviation }, rank) => ({
      x: lambdas,
      y: coefficients.map((coefficient) => coefficient * deviation),
      colour: seriesColour(rank),
      width: rank < COLOUR_COUNT ? 2.25 : 1,
    }));
    this.chart.draw({
      description: `The effect of each feature on ${target}, as λ falls`,
      x: { label: "Penalty λ", isLogarithmic: true, isReversed: true },
      y: { label: "Effect of one standard deviation" },
      lines: lines.reverse(),
      mark: lambdas[step],
    });
  }

  private listModel({ steps, traces, target, rows, features }: LassoPath, step: number): void {
    const { lambda, nonzeros, explained, intercept } = steps[step];
    showReading(this.slider, formatNumber(lambda));
    const kept = traces
      .map(({ name, coefficients, deviation }, rank) => {
        const coefficient = coefficients[step];
        return { name, rank, coefficient, effect: coefficient * deviation };
      })
      // The table is the chart's legend too, so a coloured line always has its row.
      .filter(({ coefficient, rank }) => coefficient !== 0 || rank < COLOUR_COUNT)
      .slice(0, MOST_LISTED);
    const unlisted = nonzeros - kept.filter(({ coefficient }) => coefficient !== 0).length;
    const size = `${formatCount(nonzeros)} of ${counted(features, "feature")}`;
    fillTable(find(this.panel, "table"), {
      caption: `${target} from ${size}: R² ${explained.toFixed(3)} on ${counted(rows, "row")}`,
      header: ["Feature", "Coefficient", "Effect"],
      rows: [
        ...kept.map(({ name, rank, coefficient, effect }) => [
          legendEntry(name, seriesColour(rank)),
          formatNumber(coefficient),
          formatNumber(effect),
        ]),
        ...(unlisted > 0 ? [[`and ${formatCount(unlisted)} more`, "", ""]] : []),
        ["Intercept", formatNumber(intercept), ""],
      ],
    });
  }
}
