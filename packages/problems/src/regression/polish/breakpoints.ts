/** The kinks of a convex piecewise linear function on a ray. */
export class Breakpoints {
  /** For each kink, by its index: how far along it is. */
  readonly distances: Float64Array;
  private readonly rises: Float64Array;
  private readonly listed: Int32Array;
  private count = 0;

  /** @param indices One more than the largest index that a kink can have. */
  constructor(indices: number) {
    this.distances = new Float64Array(indices);
    this.rises = new Float64Array(indices);
    this.listed = new Int32Array(indices);
  }

  /** @param rise How much the slope grows at the kink. */
  add(index: number, distance: number, rise: number): void {
    this.distances[index] = distance;
    this.rises[index] = rise;
    this.listed[this.count++] = index;
  }

  /**
   * The index of the kink at the minimum, or −1 if there is none. It is a weighted median, found
   * in expected linear time. The list is left empty.
   *
   * @param descent Minus the slope at the start.
   */
  takeLowest(descent: number): number {
    const { distances, rises, listed } = this;
    let [low, high, left, found] = [0, this.count, descent, -1];
    this.count = 0;
    while (low < high) {
      const middle = (low + high) >> 1;
      const pivot = listed[middle];
      listed[middle] = listed[--high];
      let split = low;
      let rise = 0;
      for (let s = low; s < high; s++) {
        const index = listed[s];
        if (distances[index] >= distances[pivot]) continue;
        rise += rises[index];
        listed[s] = listed[split];
        listed[split++] = index;
      }
      if (rise + rises[pivot] < left) {
        left -= rise + rises[pivot];
        low = split;
      } else {
        found = pivot;
        high = rise < left ? low : split;
      }
    }
    return found;
  }
}
