import type { Penalty } from "./penalty.js";

/** The fewest groups that may join at once. */
const FEWEST_NEW = 20;
/** A group pulled by this share of its slope joins too, as it may well be needed soon. */
const NEARLY = 0.8;

/** The groups that are being solved for. It only grows, so the search for it must end. */
export class WorkingSet {
  /** How many groups joined last time, and how many that should have were left waiting. */
  joined = 0;
  waiting = 0;
  private readonly penalty: Penalty;
  private readonly isIn: Uint8Array;

  constructor(penalty: Penalty, isWhole: boolean) {
    this.penalty = penalty;
    this.isIn = new Uint8Array(penalty.count).fill(Number(isWhole || penalty.count <= FEWEST_NEW));
    // An operator needs a column.
    this.isIn[0] = 1;
  }

  /** Adds the groups that are in use, or have a `kept` coordinate, and as many again of those that are pulled hardest. */
  grow(z: Float64Array, KTy: Float64Array, kept: readonly number[]): number[] {
    const { penalty, isIn } = this;
    const pulls = new Float64Array(penalty.count);
    const candidates: number[] = [];
    let inUse = 0;
    const used = z.slice();
    for (const j of kept) used[j] = 1;
    for (let k = 0; k < penalty.count; k++) {
      const slope = penalty.groups.slopes[k];
      if (slope === 0 || penalty.sizeOf(k, used) > 0) {
        isIn[k] = 1;
        inUse++;
      }
      if (isIn[k]) continue;
      pulls[k] = penalty.pullOn(k, KTy) / slope;
      if (pulls[k] > NEARLY) candidates.push(k);
    }
    candidates.sort((k, l) => pulls[l] - pulls[k]);
    const joining = candidates.splice(0, Math.max(FEWEST_NEW, inUse));
    for (const k of joining) isIn[k] = 1;
    this.joined = joining.length;
    this.waiting = candidates.filter((k) => pulls[k] > 1).length;
    const members: number[] = [];
    for (let k = 0; k < isIn.length; k++) if (isIn[k]) members.push(k);
    return members;
  }
}
