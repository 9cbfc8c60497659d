import type { TopLevelSpec } from "vega-lite";
import type { Reproduction } from "./reproduce.js";
import { instanceLabel } from "./tables.js";

/** A method has one colour in both figures. The palette is Okabe and Ito's, for colour-blind readers. */
const COLOURS: Readonly<Record<string, string>> = {
  GRPDA: "#999999",
  "PDA-L": "#0072b2",
  "GRPDA-L": "#e69f00",
  "AGRPDA-L": "#009e73",
};

const EVEN_DECADES = Array.from({ length: 16 }, (_, k) => Number(`1e${2 * k - 14}`));

/** Error against time as SVG: a panel for each instance, a line for each method. */
export async function drawFigure(
  runs: readonly Reproduction[],
  title: string,
  errorLabel: string,
): Promise<string> {
  // Loaded here, since the other subcommands should not pay for them in time or memory.
  const [{ View, parse }, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  const values = runs.flatMap(({ instance, method, curve }) =>
    curve
      .filter(({ error }) => error > 0)
      .map((point) => ({ ...point, test: instanceLabel(instance), method: method.toUpperCase() })),
  );
  const tests = [...new Set(values.map(({ test }) => test))];
  const methods = [...new Set(values.map(({ method }) => method))];
  const columns = tests.length === 4 ? 2 : tests.length;
  const specification: TopLevelSpec = {
    title: { text: title, anchor: "start" },
    data: { values },
    facet: { field: "test", sort: tests, title: null, header: { labelFontSize: 13 } },
    columns,
    resolve: { scale: { x: "independent" } },
    spec: {
      width: columns === 3 ? 250 : 380,
      height: 230,
      mark: { type: "line", strokeWidth: 1.3, strokeJoin: "round" },
      encoding: {
        x: { field: "seconds", type: "quantitative", title: "Seconds", axis: { tickCount: 6 } },
        y: {
          field: "error",
          type: "quantitative",
          title: errorLabel,
          scale: { type: "log", nice: false },
          axis: { format: ".0e", values: EVEN_DECADES },
        },
        color: {
          field: "method",
          title: null,
          scale: { domain: methods, range: methods.map((method) => COLOURS[method]) },
          legend: { orient: "top", labelFontSize: 12, symbolStrokeWidth: 3 },
        },
      },
    },
    config: { axis: { gridColor: "#eeeeee", titleFontWeight: "normal", titleFontSize: 12 } },
  };
  return new View(parse(compile(specification).spec), { renderer: "none" }).toSVG();
}
