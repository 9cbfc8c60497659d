import { Activity } from "../page/activity.js";
import { GAME_FIELDS, ReadingOptions } from "../page/reading-options.js";
import { TypedSource } from "../page/typed-source.js";
import { describeProgress, verdictOn } from "../page/verdict.js";
import { EXAMPLES } from "./examples.js";
import { showSolution } from "./solution-view.js";

export function openGamePanel(panel: HTMLElement): void {
  const activity = new Activity(panel, solve);
  const reading = new ReadingOptions(panel, GAME_FIELDS, solve);
  const source = new TypedSource(panel, {
    examples: Object.keys(EXAMPLES),
    textOf: (name) => EXAMPLES[name](),
    onChoice(): void {
      reading.reset();
      solve();
    },
    onTyping: () => activity.solveSoon(),
  });

  function solve(): void {
    const request = { source: source.contents, options: reading.values };
    activity.run("solveGame", request, {
      headline: "Solving…",
      onUpdate: describeProgress,
      onResult(game) {
        showSolution(panel, game);
        return verdictOn(game.solution);
      },
    });
  }

  solve();
}
