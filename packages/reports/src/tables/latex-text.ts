// Any text as LaTeX in ASCII, which needs no package.

/** From a list of characters, each followed by what it becomes. */
function table(pairs: string, wrap: (code: string) => string): [string, string][] {
  return pairs
    .trim()
    .split(/\s+/)
    .map((pair) => [pair[0], wrap(pair.slice(1))]);
}

const inMath = (code: string): string => `\\ensuremath{${code}}`;

const GREEK = `αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda
  μmu νnu ξxi πpi ρrho σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta
  ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega \u00b5mu`;
const SIGNS = `×times ·cdot ±pm ≤le ≥ge ≈approx ≠ne ∞infty ∂partial ∇nabla ∫int √surd →to ∈in ∩cap
  ∪cup ∝propto ⊗otimes ‖Vert ℓell`;
const WORDS = `\\textbackslash ^textasciicircum ~textasciitilde <textless >textgreater |textbar
  –textendash —textemdash ‘textquoteleft ’textquoteright “textquotedblleft ”textquotedblright
  …ldots §S ßss øo ØO æae ÆAE łl ŁL`;

const CODES = new Map([
  ...table(`${GREEK} ${SIGNS}`, (name) => inMath(`\\${name}`)),
  ...table(WORDS, (name) => `\\${name}{}`),
  ...table('⁰0 ¹1 ²2 ³3 ⁴4 ⁵5 ⁶6 ⁷7 ⁸8 ⁹9 ⁺+ ⁻- °\\circ', (code) => inMath(`^{${code}}`)),
  ...table('₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9 ₕh', (code) => inMath(`_{${code}}`)),
  ...table('−- ½\\frac12', inMath),
  ...[...'#$%&_{}'].map((sign): [string, string] => [sign, `\\${sign}`]),
  // At the start of a line, "[" and "*" would belong to the "\\" before. The others make ligatures.
  ...[...'[*-`'].map((sign): [string, string] => [sign, `{${sign}}`]),
  ['"', "''"],
]);

/** By their combining characters. */
const ACCENTS = new Map(
  table(
    '\u0300` \u0301\' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308" \u030ar \u030bH \u030cv \u0327c',
    String,
  ),
);

function codeOf(character: string): string {
  const known = CODES.get(character);
  if (known) return known;
  if (/\s/.test(character)) return ' ';
  if (/[!-~]/.test(character)) return character;
  const [letter, mark, ...more] = character.normalize('NFD');
  if (/[a-z]/i.test(letter) && ACCENTS.has(mark) && more.length === 0)
    return `\\${ACCENTS.get(mark)}{${letter}}`;
  const number = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
  return `(U+${number})`;
}

/** A character that plain LaTeX cannot set is written as its code point. */
export function escapeLatex(text: string): string {
  return Array.from(text.normalize(), codeOf).join('');
}
