import { Activity } from "../page/activity.js";
import { find } from "../page/dom.js";
import { FileSource } from "../page/file-source.js";
import { GAME_FIELDS, ReadingOptions } from "../page/reading-options.js";
import { describeProgress, verdictOn } from "../page/verdict.js";
import { EXAMPLES } from "./examples.js";
import { showSolution } from "./solution-view.js";

export function openGamePanel(panel: HTMLElement): void {
  const examples = find<HTMLSelectElement>(panel, "[name=example]");
  const payoffs = find<HTMLTextAreaElement>(panel, "[name=payoffs]");
  const activity = new Activity(panel, solve);
  const reading = new ReadingOptions(panel, GAME_FIELDS, solve);
  const source = new FileSource(panel, takeSource);
  const names = Object.keys(EXAMPLES);

  function takeSource(): void {
    examples.value = source.file ? "" : examples.value || names[0];
    payoffs.value = source.file ? "" : EXAMPLES[examples.value]();
    reading.reset();
    solve();
  }

  function solve(): void {
    const request = { source: source.file ?? payoffs.value, options: reading.values };
    activity.run("solveGame", request, {
      headline: "Solving…",
      onUpdate: describeProgress,
      onResult(game) {
        showSolution(panel, game);
        return verdictOn(game.solution);
      },
    });
  }

  const own = Object.assign(new Option("Your own", ""), { disabled: true });
  examples.append(...names.map((name) => new Option(name)), own);
  examples.onchange = (): void => {
    source.hold(undefined);
    takeSource();
  };
  payoffs.placeholder = "Type a row on each line";
  payoffs.oninput = (): void => {
    examples.value = "";
    source.hold(undefined);
    activity.solveSoon();
  };
  takeSource();
}
