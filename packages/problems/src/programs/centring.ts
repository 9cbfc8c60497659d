import { maxAbs } from "@grpda/linalg/internal";

/** Most runs end within so many iterations, whatever their offset. Each later wait is twice as long. */
const FIRST_WAIT = 400;
/** An x that has fallen to this share of its centre would lose digits that it needs. */
const FALLEN = 1e-3;

/** When a run starts again with the origin moved to its x, because a large offset such as a timestamp holds it up. */
export class Centring {
  /** The origin of the present run, if it has been moved. */
  centre: Float64Array | undefined;
  private wanted: Float64Array | undefined;
  private wait: number;

  /** Without a start, x begins at its bounds. An offset there is forced, and needs no wait. */
  constructor(start: Float64Array) {
    this.wait = maxAbs(start) === 0 ? 0 : FIRST_WAIT;
  }

  /** Whether the present run should end. */
  review(x: Float64Array, iteration: number, isOffset: boolean): boolean {
    const { centre, wait } = this;
    if (iteration >= wait && (centre ? hasFallen(x, centre) : isOffset)) this.wanted ??= x.slice();
    this.wait ||= FIRST_WAIT;
    return this.wanted !== undefined;
  }

  /** Moves on to the centre that the last run asked for, if it asked. */
  advance(): Float64Array | undefined {
    this.centre = this.wanted;
    this.wanted = undefined;
    this.wait *= 2;
    return this.centre;
  }
}

function hasFallen(x: Float64Array, centre: Float64Array): boolean {
  const large = FALLEN * maxAbs(centre);
  return centre.some(
    (origin, j) => Math.abs(origin) > large && Math.abs(x[j]) < FALLEN * Math.abs(origin),
  );
}
