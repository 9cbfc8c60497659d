import { Activity } from "../page/activity.js";
import { find } from "../page/dom.js";
import { FileSource } from "../page/file-source.js";
import { counted } from "../page/format.js";
import { DATASET_FIELDS, ReadingOptions } from "../page/reading-options.js";
import { verdictOn } from "../page/verdict.js";
import { exampleTable } from "./example.js";
import type { Targets } from "./job.js";
import { PathView } from "./path-view.js";

export function openLassoPanel(panel: HTMLElement): void {
  const targets = find<HTMLSelectElement>(panel, "[name=target]");
  const view = new PathView(panel);
  const activity = new Activity(panel, solve);
  const reading = new ReadingOptions(panel, DATASET_FIELDS, solve);
  const source = new FileSource(panel, () => {
    reading.reset();
    targets.replaceChildren();
    solve();
  });

  function offer({ columns }: Targets): void {
    const { value } = targets;
    // The chosen column stays on the list even if the file no longer has it, as the error says.
    const names = value && !columns.includes(value) ? [...columns, value] : columns;
    const options = names.map((name) => new Option(name, name));
    targets.replaceChildren(new Option("the last", ""), ...options);
    targets.value = value;
  }

  function solve(): void {
    const options = { ...reading.values, target: targets.value || undefined };
    const request = { source: source.file ?? exampleTable(), options };
    activity.run("followPath", request, {
      headline: "Fitting…",
      onUpdate(update) {
        if ("lambda" in update) return `Fit ${update.index + 1} of at most ${update.count}.`;
        offer(update);
        return undefined;
      },
      onResult(path) {
        view.show(path);
        return verdictOn(path.outcome, `${counted(path.steps.length, "fit")} certified optimal`);
      },
    });
  }

  targets.onchange = solve;
  solve();
}
