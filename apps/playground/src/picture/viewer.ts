import { find, showReading } from "../page/dom.js";
import type { Pixels } from "./display.js";

/** The given picture over the restored one, with a wipe between them and a zoom. */
export class Viewer {
  private readonly window: HTMLElement;
  private readonly easel: HTMLElement;
  private readonly canvases: HTMLCanvasElement[];
  private readonly wipe: HTMLInputElement;
  private readonly zoom: HTMLInputElement;

  constructor(panel: HTMLElement) {
    this.window = find(panel, ".window");
    this.easel = find(panel, ".easel");
    this.canvases = [...this.easel.querySelectorAll("canvas")];
    this.wipe = find(panel, "#wipe");
    this.zoom = find(panel, "#zoom");
    this.wipe.oninput = this.window.onscroll = (): void => this.placeWipe();
    this.zoom.oninput = (): void => this.magnify();
    new ResizeObserver(() => this.placeWipe()).observe(this.easel);

    const { easel } = this;
    const follow = ({ clientX, pointerId }: PointerEvent): void => {
      if (!easel.hasPointerCapture(pointerId)) return;
      this.wipe.valueAsNumber =
        (100 * (clientX - this.window.getBoundingClientRect().left)) / this.window.clientWidth;
      this.placeWipe();
    };
    easel.onpointerdown = (event): void => {
      // On the mask, the pointer paints.
      if (event.button !== 0 || (event.target as Element).matches(".mask")) return;
      easel.setPointerCapture(event.pointerId);
      follow(event);
    };
    easel.onpointermove = follow;
  }

  /** Empties all the canvases, for a picture of this size. */
  reset(width: number, height: number): void {
    for (const canvas of this.canvases) Object.assign(canvas, { width, height });
    this.window.style.setProperty("--shape", String(width / height));
    this.zoom.value = "0";
    this.magnify();
  }

  paint(name: "given" | "restored", pixels: Pixels): void {
    const canvas = find<HTMLCanvasElement>(this.easel, `.${name}`);
    canvas.getContext("2d")?.putImageData(new ImageData(pixels, canvas.width), 0, 0);
  }

  /** Keeps the middle of the window where it is. */
  private magnify(): void {
    const { window, easel } = this;
    const factor = 2 ** this.zoom.valueAsNumber;
    const across = (window.scrollLeft + window.clientWidth / 2) / easel.offsetWidth;
    const down = (window.scrollTop + window.clientHeight / 2) / easel.offsetHeight;
    easel.style.width = `${100 * factor}%`;
    window.classList.toggle("zoomed", factor > 1);
    window.scrollTo(
      across * easel.offsetWidth - window.clientWidth / 2,
      down * easel.offsetHeight - window.clientHeight / 2,
    );
    showReading(this.zoom, `${Number(factor.toFixed(1))}×`);
    this.placeWipe();
  }

  /** The wipe stays in its place in the window while the picture scrolls. */
  private placeWipe(): void {
    const { scrollLeft, clientWidth } = this.window;
    this.easel.style.setProperty(
      "--wipe",
      `${scrollLeft + (clientWidth * this.wipe.valueAsNumber) / 100}px`,
    );
    showReading(this.wipe, `${this.wipe.value}% given`);
  }
}
