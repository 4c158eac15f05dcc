// YAML takes the commas and brackets of `{ value: stress[1][1] }` or `[hypot(x, y), 0]` for its own.
// Those that can only belong to a formula are swapped for private-use characters while it parses.

const SIGNS = ',[]';
const STAND_INS = '\ue000\ue001\ue002';

/** Whether the bracket pair is an index, or a vector that is an operand. */
function isInFormula(text: string, open: number, close: number): boolean {
  const before = text.slice(Math.max(0, open - 8), open);
  const after = text.slice(close + 1, close + 9);
  return (
    /(?:[\p{L}\p{N}_)\]-]|[*/+] *|[\p{L}\p{N}_)\]] +- +)$/u.test(before) ||
    /^(?: *[-+*/]|\[)/.test(after)
  );
}

/** The text with the same length and lines, and its formulas' punctuation hidden. */
export function shield(text: string): string {
  // +1 where a formula's brackets open and −1 after they close.
  const steps = new Int32Array(text.length + 1);
  const opened: number[] = [];
  for (const { 0: sign, index } of text.matchAll(/[()[\]{}:#"']/g)) {
    if (sign === '(' || sign === '[') {
      opened.push(index);
      continue;
    }
    const open = opened.pop() ?? -1;
    const pair = text[open] + sign;
    // Nothing else can stand in a formula, so no bracket before it is part of one.
    if (pair !== '()' && pair !== '[]') opened.length = 0;
    else if (pair === '()' || isInFormula(text, open, index)) {
      steps[open]++;
      steps[index + 1]--;
    }
  }
  for (let i = 1; i < steps.length; i++) steps[i] += steps[i - 1];
  return text.replace(/[,[\]]/g, (sign, at) =>
    steps[at] > 0 ? STAND_INS[SIGNS.indexOf(sign)] : sign,
  );
}

export function unshield(text: string): string {
  return text.replace(/[\ue000-\ue002]/g, (standIn) => SIGNS[STAND_INS.indexOf(standIn)]);
}
