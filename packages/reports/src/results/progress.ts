/**
 * Passes on one message of progress in each interval. The work blocks timers, so with `everyStage`
 * a message that differs from the last before its colon is passed on at once.
 */
export function throttled(
  tell: (message: string) => void,
  intervalMs: number,
  everyStage: boolean,
): (message: string) => void {
  let told = { stage: '', at: performance.now() };
  return (message) => {
    const now = performance.now();
    const [stage] = message.split(':');
    if (now - told.at < intervalMs && !(everyStage && stage !== told.stage)) return;
    told = { stage, at: now };
    tell(message);
  };
}
