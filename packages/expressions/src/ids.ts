/** A number that no other call returns. It tells objects apart in keys, and no result depends on its value. */
export const uniqueId: () => number = counter();

function counter(): () => number {
  let next = 0;
  return () => next++;
}
