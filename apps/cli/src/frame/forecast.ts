/** Estimates when a measure of the work that is left will reach 0, from its pace of late. */
export class Forecast {
  private readonly points: { seconds: number; left: number }[] = [];

  /** A measure that rises again, as an error may, counts at its least. */
  add(seconds: number, left: number): void {
    if (Number.isFinite(left) && left < (this.points.at(-1)?.left ?? Infinity))
      this.points.push({ seconds, left });
  }

  /** At the pace of the second half of the run so far. Undefined while there is none to speak of. */
  secondsLeft(now: number): number | undefined {
    const { points } = this;
    const [earlier, last] = [points.findLast(({ seconds }) => seconds <= now / 2), points.at(-1)];
    if (!earlier || !last || last === earlier || last.left <= 0 || now < 1) return undefined;
    return (last.left * (now - earlier.seconds)) / (earlier.left - last.left);
  }
}

export function describeWait(seconds: number): string {
  if (seconds < 100) return `about ${Math.ceil(seconds)} s left`;
  return seconds < 6000 ? `about ${Math.round(seconds / 60)} min left` : "hours left";
}
