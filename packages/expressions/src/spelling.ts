// Names and numbers as people type and paste them.

/** The known word that differs from this one in letter case at most; or else the word itself. */
export function spelling(word: string, known: Iterable<string>): string {
  const lower = word.toLowerCase();
  const matches = [...new Set(known)].filter((own) => own.toLowerCase() === lower);
  return matches.length === 1 ? matches[0] : word;
}

/** The same for a name in a formula. An undefined E, H, N or P is more likely a forgotten parameter than e, h, n or p. */
export function nameSpelling(name: string, builtIn: Iterable<string>): string {
  return name.length > 1 || 'XYZU'.includes(name) ? spelling(name, builtIn) : name;
}

/** With a hyphen for each minus sign or dash, so that the length stays. */
export function withPlainMinus(text: string): string {
  return text.replace(/[\u2010-\u2013\u2212\ufe63\uff0d]/g, '-');
}

/** The number that a text is, if it is one. Fortran writes D for E. */
export function plainNumber(text: string): number | undefined {
  const plain = withPlainMinus(text).replace(/d/i, 'e');
  const isNumber = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(plain);
  return isNumber && Number.isFinite(Number(plain)) ? Number(plain) : undefined;
}
