import { element, find } from "./dom.js";

const holdsFiles = (event: DragEvent): boolean =>
  event.dataTransfer?.types.includes("Files") ?? false;

/** A browser would leave the page to show a dropped file. */
export function ignoreStrayDrops(): void {
  for (const type of ["dragover", "drop"] as const) {
    addEventListener(type, (event) => holdsFiles(event) && event.preventDefault());
  }
}

/** The user's file: chosen with a button, or dropped anywhere while the panel is shown. */
export class FileSource {
  /** Undefined while the panel shows an example. */
  file: File | undefined;
  private readonly caption = element("p");
  private readonly back = element("button", { type: "button" }, "Example");
  private readonly invitation: string;

  constructor(panel: HTMLElement, onChange: () => void) {
    const box = find(panel, ".source");
    const picker = element("input", { type: "file", hidden: true });
    const choose = element("button", { type: "button" }, "Choose a file");
    box.append(this.caption, choose, this.back, picker);
    this.invitation = `Drop ${box.dataset.kinds} here`;
    this.hold(undefined);

    const take = (file: File | undefined): void => {
      this.hold(file);
      onChange();
    };
    choose.onclick = (): void => picker.click();
    this.back.onclick = (): void => {
      choose.focus();
      take(undefined);
    };
    picker.onchange = (): void => {
      if (picker.files?.length) take(picker.files[0]);
      // So that the same file, once mended, can be chosen again.
      picker.value = "";
    };
    addEventListener("dragover", (event) => panel.classList.toggle("dragging", holdsFiles(event)));
    addEventListener("dragleave", () => panel.classList.remove("dragging"));
    addEventListener("drop", ({ dataTransfer }) => {
      panel.classList.remove("dragging");
      if (!panel.hidden && dataTransfer?.files.length) take(dataTransfer.files[0]);
    });
  }

  /** Sets the file without reporting a change. */
  hold(file: File | undefined): void {
    this.file = file;
    this.caption.textContent = file?.name ?? this.invitation;
    this.back.hidden = !file;
  }
}
