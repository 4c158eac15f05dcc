// YAML would read the commas and brackets in `{ value: stress[1][1] }` or `[hypot(x, y), 0]` as its
// own syntax. So those that can only belong to a formula are replaced by private-use characters
// during parsing.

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

/** Hides the commas and brackets of formulas. Offsets and line numbers do not change. */
export function shield(text: string): string {
  // This gets +1 where a formula's brackets open and −1 after they close, and is then summed.
  const depths = new Int32Array(text.length + 1);
  const opened: number[] = [];
  for (const { 0: sign, index } of text.matchAll(/[()[\]{}:#"']/g)) {
    if (sign === '(' || sign === '[') {
      opened.push(index);
      continue;
    }
    const open = opened.pop() ?? -1;
    const pair = text[open] + sign;
    // Any other sign cannot occur in a formula, so the brackets that are still open belong to YAML.
    if (pair !== '()' && pair !== '[]') opened.length = 0;
    else if (pair === '()' || isInFormula(text, open, index)) {
      depths[open]++;
      depths[index + 1]--;
    }
  }
  for (let i = 1; i < depths.length; i++) depths[i] += depths[i - 1];
  return text.replace(/[,[\]]/g, (sign, at) =>
    depths[at] > 0 ? STAND_INS[SIGNS.indexOf(sign)] : sign,
  );
}

export function unshield(text: string): string {
  return text.replace(/[\ue000-\ue002]/g, (standIn) => SIGNS[STAND_INS.indexOf(standIn)]);
}
