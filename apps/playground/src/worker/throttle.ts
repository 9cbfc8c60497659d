/** Milliseconds between reports: often enough to look live, and rarely enough to cost nothing. */
const INTERVAL = 80;

/** Passes on a call only if the last one passed was a while ago. */
export function throttled<Update>(report: (update: Update) => void): (update: Update) => void {
  let due = 0;
  return (update) => {
    if (performance.now() < due) return;
    report(update);
    due = performance.now() + INTERVAL;
  };
}
