import { find } from "../page/dom.js";
import { seeded } from "../random.js";

/** Shares of the picture's width and height. */
type Place = [x: number, y: number];

const PAINT = "#ff2d95";
/** As shares of the picture's longer side. */
const [BRUSH_WIDTH, SCRATCH_WIDTH] = [0.03, 0.01];
const KEY_STEP = 0.02;
const ARROWS: Record<string, Place> = {
  ArrowLeft: [-KEY_STEP, 0],
  ArrowRight: [KEY_STEP, 0],
  ArrowUp: [0, -KEY_STEP],
  ArrowDown: [0, KEY_STEP],
};

/** A canvas over the picture, on which the pointer or the keys paint the pixels to fill in. */
export class MaskPainter {
  readonly canvas: HTMLCanvasElement;
  private readonly context: CanvasRenderingContext2D;
  private readonly brush: HTMLElement;
  private readonly onChange: () => void;
  private readonly random = seeded(5);
  private place: Place = [0.5, 0.5];
  private isDown = false;

  constructor(panel: HTMLElement, onChange: () => void) {
    const canvas = find<HTMLCanvasElement>(panel, ".mask");
    this.canvas = canvas;
    this.context = canvas.getContext("2d", { willReadFrequently: true }) as typeof this.context;
    this.brush = find(panel, ".brush");
    this.onChange = onChange;
    this.moveTo(this.place);

    const placeOf = ({ offsetX, offsetY }: PointerEvent): Place => [
      offsetX / canvas.clientWidth,
      offsetY / canvas.clientHeight,
    ];
    canvas.onpointerdown = (event): void => {
      if (event.button !== 0) return;
      canvas.setPointerCapture(event.pointerId);
      this.place = placeOf(event);
      this.setDown(true);
    };
    canvas.onpointermove = (event): void => {
      if (canvas.hasPointerCapture(event.pointerId)) this.moveTo(placeOf(event));
    };
    canvas.onlostpointercapture = canvas.onblur = (): void => this.setDown(false);
    canvas.onkeydown = (event): void => this.press(event);
  }

  /** 1 for each pixel that has any paint on it. */
  get mask(): Uint8Array {
    const { width, height } = this.canvas;
    const { data } = this.context.getImageData(0, 0, width, height);
    return new Uint8Array(width * height).map((_, pixel) => Math.sign(data[4 * pixel + 3]));
  }

  clear(): void {
    this.context.clearRect(0, 0, this.canvas.width, this.canvas.height);
  }

  addScratches(): void {
    const { uniform } = this.random;
    for (const x of [0.125, 0.375, 0.625, 0.875]) {
      for (const y of [0.17, 0.5, 0.83]) {
        const near = (): Place => [x + 0.4 * (uniform() - 0.5), y + 0.5 * (uniform() - 0.5)];
        this.stroke(near(), near(), SCRATCH_WIDTH);
      }
    }
  }

  private press(event: KeyboardEvent): void {
    const step = ARROWS[event.key];
    if (!step && event.key !== " ") return;
    event.preventDefault();
    if (step) {
      this.moveTo(this.place.map((at, k) => Math.min(Math.max(at + step[k], 0), 1)) as Place);
    } else if (!event.repeat) this.setDown(!this.isDown);
  }

  private setDown(isDown: boolean): void {
    if (this.isDown && !isDown) this.onChange();
    this.isDown = isDown;
    this.brush.classList.toggle("down", isDown);
    this.moveTo(this.place);
  }

  private moveTo(place: Place): void {
    if (this.isDown) this.stroke(this.place, place, BRUSH_WIDTH);
    this.place = place;
    this.brush.style.left = `${100 * place[0]}%`;
    this.brush.style.top = `${100 * place[1]}%`;
  }

  private stroke(from: Place, to: Place, share: number): void {
    const { context } = this;
    const { width, height } = this.canvas;
    context.strokeStyle = PAINT;
    context.lineCap = "round";
    context.lineWidth = share * Math.max(width, height);
    context.beginPath();
    context.moveTo(from[0] * width, from[1] * height);
    // A canvas draws nothing for a line of no length.
    context.lineTo(to[0] * width + 0.01, to[1] * height);
    context.stroke();
  }
}
