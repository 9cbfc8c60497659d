import { Activity } from "../page/activity.js";
import { chosen, element, find, showNotes, showReading } from "../page/dom.js";
import { FileSource } from "../page/file-source.js";
import { formatNumber } from "../page/format.js";
import { describeProgress, verdictOn } from "../page/verdict.js";
import { type Opened, PLAIN } from "./display.js";
import { examplePicture } from "./example.js";
import { MaskPainter } from "./mask-painter.js";
import type { Task } from "./restore-job.js";
import { Viewer } from "./viewer.js";

const HEADLINES = { denoise: "Denoising…", deblur: "Deblurring…", inpaint: "Inpainting…" };

function save(png: Uint8Array<ArrayBuffer>, name: string): void {
  const download = `${name.replace(/\.[^.]*$/, "")}-restored.png`;
  const href = URL.createObjectURL(new Blob([png], { type: "image/png" }));
  element("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href));
}

/** A worker cannot draw an SVG. As an image it runs no script. If it fails, the readers say so. */
async function drawn(file: File): Promise<File | ImageBitmap> {
  try {
    const image = element("img", {
      src: `data:image/svg+xml,${encodeURIComponent(await file.text())}`,
    });
    await image.decode();
    const canvas = new OffscreenCanvas(image.width || 512, image.height || 512);
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return canvas.transferToImageBitmap();
  } catch {
    return file;
  }
}

export function openPicturePanel(panel: HTMLElement): void {
  /** Its value is the logarithm of the weight, in units of the picture's white. */
  const slider = find<HTMLInputElement>(panel, "#weight");
  const blur = find<HTMLInputElement>(panel, "#sigma");
  const spoils = find<HTMLInputElement>(panel, "[name=noise]");
  const saveButton = find<HTMLButtonElement>(panel, ".save");
  const activity = new Activity(panel, solve);
  const viewer = new Viewer(panel);
  const painter = new MaskPainter(panel, () => activity.solveSoon());
  const source = new FileSource(panel, takeSource);
  const taskName = (): Task["name"] => chosen(panel, "task") as Task["name"];
  const unit = (): number => (picture ? picture.display.white - picture.display.black : 1);
  /** Undefined until the source has been read. */
  let picture: Opened | undefined;
  /** Undefined until the slider is moved: then the library chooses it. */
  let weight: number | undefined;

  function takeSource(): void {
    picture = undefined;
    find(panel, ".viewer").hidden = true;
    showNotes(panel, []);
    resetControls();
    solve();
  }

  function resetControls(): void {
    const name = taskName();
    weight = name === "inpaint" ? 0 : undefined;
    spoils.checked = !source.file && name !== "inpaint";
    find(panel, ".spoiling").textContent =
      name === "deblur" ? "Blur and add noise first" : "Add noise first";
    painter.canvas.hidden = find(panel, ".painting").hidden = name !== "inpaint";
    find(panel, ".blurring").hidden = name !== "deblur";
    showWeight(weight);
    showReading(blur, `${blur.value} pixels`);
  }

  function showWeight(value: number | undefined): void {
    slider.value = value ? String(Math.log10(value / unit())) : slider.min;
    const isExact = taskName() === "inpaint" && value === 0;
    const reading = value === undefined ? "automatic" : formatNumber(value, 2);
    showReading(slider, isExact ? "0: keep the known pixels" : reading);
  }

  function show(opened: Opened, notes: string[]): undefined {
    picture = opened;
    find(panel, ".viewer").hidden = false;
    viewer.reset(opened.image.width, opened.image.height);
    if (!source.file) painter.addScratches();
    showNotes(panel, notes);
    restore(opened);
  }

  function solve(): void {
    const { file } = source;
    saveButton.disabled = true;
    if (picture) restore(picture);
    else if (!file)
      show({ image: examplePicture(), display: PLAIN, bitDepth: 8, isOnUnitScale: true }, []);
    else if (!/\.svg$/i.test(file.name)) open(file);
    else {
      activity.wait("Reading the picture…");
      drawn(file).then((drawing) => source.file === file && open(drawing));
    }
  }

  function open(file: File | ImageBitmap): void {
    activity.run("openPicture", file, {
      headline: "Reading the picture…",
      onResult: ({ notes, ...opened }) => show(opened, notes),
    });
  }

  function restore(opened: Opened): void {
    const name = taskName();
    const task: Task =
      name === "inpaint"
        ? { name, mask: painter.mask }
        : name === "deblur"
          ? { name, sigma: blur.valueAsNumber }
          : { name };
    activity.run(
      "restorePicture",
      { picture: opened, task, spoils: spoils.checked, weight },
      {
        headline: HEADLINES[name],
        onUpdate(update) {
          if (!("given" in update)) return describeProgress(update);
          viewer.paint("given", update.given);
          return undefined;
        },
        onResult(result) {
          viewer.paint("restored", result.restored);
          if (weight === undefined) showWeight(result.weight);
          saveButton.onclick = (): void => save(result.png, source.file?.name ?? "example");
          saveButton.disabled = false;
          return verdictOn(result);
        },
      },
    );
  }

  slider.oninput = (): void => {
    weight = slider.value === slider.min ? 0 : unit() * 10 ** slider.valueAsNumber;
    showWeight(weight);
    activity.solveSoon();
  };
  blur.oninput = (): void => {
    showReading(blur, `${blur.value} pixels`);
    activity.solveSoon();
  };
  spoils.onchange = solve;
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
  takeSource();
}
