import type { SavedModel } from "@grpda/io";
import { element, find } from "../page/dom.js";
import { WorkerClient } from "../worker/client.js";
import type { Reply } from "../worker/jobs.js";
import type { Source } from "../worker/read-source.js";
import type { TableSettings } from "./fields.js";

/** The model that is shown, and what it was fitted to. */
export interface Shown {
  saved: SavedModel;
  source: Source;
  settings: TableSettings;
}

/** Milliseconds for the browser to take a download before its memory is let go. */
const HANDOVER = 60_000;

/** The buttons that save the model, its predictions of its own rows, and those of another file. */
export function setUpDownloads(panel: HTMLElement, current: () => Shown): void {
  const client = new WorkerClient();
  const status = find(panel, ".saving");
  const picker = find<HTMLInputElement>(panel, "[name=new-rows]");
  const onClick = (name: string, act: () => void): void =>
    find(panel, `[name=${name}]`).addEventListener("click", act);

  function saveAs(
    source: Source,
    ending: string,
  ): (reply: Reply<"saveModel" | "predictRows">) => void {
    const download = `${typeof source === "string" ? "example" : source.name.replace(/(\.\w+)?(\.gz)?$/, "")}-${ending}`;
    status.textContent = "Working…";
    return (reply) => {
      if ("failure" in reply) status.textContent = reply.failure;
      if (!("result" in reply)) return;
      const href = URL.createObjectURL(new Blob([reply.result.text]));
      element("a", { href, download }).click();
      setTimeout(() => URL.revokeObjectURL(href), HANDOVER);
      status.textContent = [`Saved ${download}.`, ...reply.result.notes].join(" ");
    };
  }

  onClick("save-model", () => {
    const { saved, source } = current();
    client.run("saveModel", saved, saveAs(source, "model.json"));
  });
  onClick("save-predictions", () => {
    const { saved, source, settings } = current();
    const { sheet, delimiter, decimal, header, rowNames, skip, encoding } = settings;
    const options = { sheet, delimiter, decimal, header, rowNames, skip, encoding };
    client.run("predictRows", { source, saved, options }, saveAs(source, "predictions.csv"));
  });
  onClick("predict", () => picker.click());
  picker.onchange = (): void => {
    const source = picker.files?.[0];
    if (source)
      client.run(
        "predictRows",
        { source, saved: current().saved, options: {} },
        saveAs(source, "predictions.csv"),
      );
    picker.value = "";
  };
}
