import { Activity } from "../page/activity.js";
import { element, find } from "../page/dom.js";
import { FileSource } from "../page/file-source.js";
import { counted } from "../page/format.js";
import { ReadingOptions } from "../page/reading-options.js";
import { verdictOn } from "../page/verdict.js";
import { withControls } from "./advice.js";
import { setUpDownloads } from "./downloads.js";
import { exampleTable } from "./example.js";
import { TABLE_FIELDS, type TableSettings } from "./fields.js";
import { PathView } from "./path-view.js";

export function openTablePanel(panel: HTMLElement): void {
  const view = new PathView(panel);
  const controls = new ReadingOptions(panel, TABLE_FIELDS, solve, { showsFlags: false });
  const activity = new Activity(panel, solve, (message) => withControls(message, controls));
  const source = new FileSource(panel, () => {
    controls.reset();
    solve();
  });
  const currentRequest = (): { source: File | string; settings: TableSettings } => ({
    source: source.file ?? exampleTable(),
    settings: controls.values,
  });
  let fitted = currentRequest();
  setUpDownloads(panel, () => ({ ...fitted, saved: view.saved }));

  function solve(): void {
    const request = currentRequest();
    activity.run("fitTable", request, {
      headline: "Fitting…",
      onUpdate(update) {
        if ("lambda" in update) return `Penalty ${update.index + 1} of at most ${update.count}.`;
        controls.offer(update.columns);
        return undefined;
      },
      onResult(path) {
        fitted = request;
        view.show(path);
        const notes = path.notes.map((note) => element("li", {}, ...withControls(note, controls)));
        find(panel, ".notes").replaceChildren(...notes);
        find(panel, ".saving").textContent = "";
        return verdictOn(path.outcome, `${counted(path.steps.length, "model")} certified optimal`);
      },
    });
  }

  solve();
}
