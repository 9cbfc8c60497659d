import { Activity } from "../page/activity.js";
import { find } from "../page/dom.js";
import { TypedSource } from "../page/typed-source.js";
import { describeProgress } from "../page/verdict.js";
import { EXAMPLES } from "./examples.js";
import { showSolution, verdictOnProgram } from "./solution-view.js";

export function openProgramPanel(panel: HTMLElement): void {
  const relax = find<HTMLInputElement>(panel, "[name=relax]");
  const activity = new Activity(panel, solve);
  const source = new TypedSource(panel, {
    examples: Object.keys(EXAMPLES),
    textOf: (name) => EXAMPLES[name],
    onChoice: solve,
    onTyping: () => activity.solveSoon(),
  });

  function solve(): void {
    activity.run(
      "solveProgram",
      { source: source.contents, relax: relax.checked },
      {
        headline: "Solving…",
        onUpdate: describeProgress,
        onResult(program) {
          showSolution(panel, program);
          return verdictOnProgram(program);
        },
      },
    );
  }

  relax.onchange = solve;
  solve();
}
