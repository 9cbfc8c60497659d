import type { Image } from "@grpda/problems";
import { Activity } from "../page/activity.js";
import { chosen, element, find, showNotes, showReading } from "../page/dom.js";
import { FileSource } from "../page/file-source.js";
import { describeProgress, verdictOn } from "../page/verdict.js";
import { examplePicture } from "./example.js";
import { MaskPainter } from "./mask-painter.js";
import type { Pixels } from "./restore-job.js";

function paint(canvas: HTMLCanvasElement, pixels: Pixels): void {
  canvas.getContext("2d")?.putImageData(new ImageData(pixels, canvas.width), 0, 0);
}

function save(canvas: HTMLCanvasElement, name: string): void {
  const download = `${name.replace(/\.[^.]*$/, "")}-restored.png`;
  element("a", { href: canvas.toDataURL("image/png"), download }).click();
}

export function openPicturePanel(panel: HTMLElement): void {
  const slider = find<HTMLInputElement>(panel, "#weight");
  const noise = find<HTMLInputElement>(panel, "[name=noise]");
  const given = find<HTMLCanvasElement>(panel, ".given");
  const restored = find<HTMLCanvasElement>(panel, ".restored");
  const saveButton = find<HTMLButtonElement>(panel, ".save");
  const activity = new Activity(panel, solve);
  const painter = new MaskPainter(panel, () => activity.solveSoon());
  const source = new FileSource(panel, takeSource);
  const isInpainting = (): boolean => chosen(panel, "task") === "inpaint";
  /** Undefined until the source has been read. */
  let image: Image | undefined;
  /** Undefined until the slider is moved: then the library chooses it. */
  let weight: number | undefined;

  function takeSource(): void {
    image = undefined;
    resetControls();
    solve();
  }

  function resetControls(): void {
    weight = isInpainting() ? 0 : undefined;
    noise.checked = !source.file && !isInpainting();
    painter.canvas.hidden = find(panel, ".painting").hidden = !isInpainting();
    showWeight(0);
  }

  function showWeight(value: number): void {
    slider.value = String(value);
    const isExact = isInpainting() && value === 0;
    showReading(slider, isExact ? "0: keep the known pixels" : value.toFixed(3));
  }

  function show(opened: Image, notes: string[]): undefined {
    image = opened;
    for (const canvas of [given, restored, painter.canvas]) {
      Object.assign(canvas, { width: opened.width, height: opened.height });
    }
    if (!source.file) painter.addScratches();
    showNotes(panel, notes);
    restore(opened);
  }

  function solve(): void {
    saveButton.disabled = true;
    if (image) restore(image);
    else if (!source.file) show(examplePicture(), []);
    else {
      activity.run("openPicture", source.file, {
        headline: "Reading the picture…",
        onResult: (opened) => show(opened.image, opened.notes),
      });
    }
  }

  function restore(image: Image): void {
    const mask = isInpainting() ? painter.mask : undefined;
    const request = { image, addsNoise: noise.checked, weight, mask };
    activity.run("restorePicture", request, {
      headline: mask ? "Inpainting…" : "Denoising…",
      onUpdate(update) {
        if (!("given" in update)) return describeProgress(update);
        paint(given, update.given);
        return undefined;
      },
      onResult(result) {
        paint(restored, result.restored);
        if (weight === undefined) showWeight(result.weight);
        saveButton.disabled = false;
        return verdictOn(result);
      },
    });
  }

  slider.oninput = (): void => {
    weight = slider.valueAsNumber;
    showWeight(weight);
    activity.solveSoon();
  };
  noise.onchange = solve;
  find(panel, ".switch").onchange = (): void => {
    resetControls();
    solve();
  };
  find(panel, "[name=scratch]").onclick = (): void => {
    painter.addScratches();
    solve();
  };
  find(panel, "[name=clear]").onclick = (): void => {
    painter.clear();
    solve();
  };
  saveButton.onclick = (): void => save(restored, source.file?.name ?? "example");
  takeSource();
}
