/**
 * Calls `letGo` once, after a whole period without a call of the returned function.
 * The wait does not keep the process alive.
 */
export function whenIdle(milliseconds: number, letGo: () => void): () => void {
  let wasUsed = true;
  const timer = setInterval(() => {
    if (!wasUsed) {
      clearInterval(timer);
      letGo();
    }
    wasUsed = false;
  }, milliseconds);
  (timer as { unref?(): void }).unref?.();
  return () => {
    wasUsed = true;
  };
}
