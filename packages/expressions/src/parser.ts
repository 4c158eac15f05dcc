import { FormulaError, InputError } from './errors.js';
import { plainNumber, withPlainMinus } from './spelling.js';

/** A parsed formula. Operators are calls named by their sign; `at` is the offset in the text. */
export type Syntax =
  | { kind: 'number'; at: number; value: number }
  | { kind: 'name'; at: number; name: string }
  | Application;

export interface Application {
  kind: 'operator' | 'call';
  at: number;
  name: string;
  args: Syntax[];
}

interface Token {
  kind: 'number' | 'name' | 'sign' | 'end';
  text: string;
  at: number;
}

// The parser recurses over brackets, so their depth is bounded well inside the call stack.
const MAX_NESTING = 200;
const MAX_TOKENS = 200_000;

const RAISED = '⁰¹²³⁴⁵⁶⁷⁸⁹';
/** A number, a name, a raised exponent or a sign. */
const TOKEN = new RegExp(
  [
    String.raw`((?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?)`,
    String.raw`([\p{L}_](?:(?![${RAISED}])[\p{L}\p{N}_])*)`,
    `(⁻?[${RAISED}]+)`,
    String.raw`\*\*|[<>=!]=|[-+*/^<>()[\],×·⋅∗÷≤≥≠]`,
  ].join('|'),
  'uy',
);
const SPELLINGS = new Map([
  ['**', '^'],
  ['×', '*'],
  ['·', '*'],
  ['⋅', '*'],
  ['∗', '*'],
  ['÷', '/'],
  ['≠', '!='],
  ['≤', '<='],
  ['≥', '>='],
  ['π', 'pi'],
]);
const HINTS = new Map([
  ['=', ' Write "==" to compare.'],
  ['&', ' Write "and".'],
  ['|', ' Write "or", or abs(…).'],
  ['!', ' Write "not".'],
  ['?', ' Write if(condition, a, b).'],
]);
const WORDS = new Set(['and', 'or', 'not']);
const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='];

function tokenise(text: string): Token[] {
  const tokens: Token[] = [];
  const plain = withPlainMinus(text);
  const token = new RegExp(TOKEN);
  let at = 0;
  while (at < text.length) {
    if (/\s/.test(text[at])) {
      at++;
      continue;
    }
    token.lastIndex = at;
    const match = token.exec(plain);
    if (!match) {
      const [character] = text.slice(at, at + 2);
      const hint = HINTS.get(character) ?? '';
      throw new FormulaError(`Unexpected character "${character}".${hint}`, text, at);
    }
    if (tokens.length >= MAX_TOKENS) {
      throw new FormulaError(`The formula has more than ${MAX_TOKENS} parts.`, text, at);
    }
    const isName = match[2] !== undefined && !WORDS.has(match[2]);
    const kind = match[1] !== undefined ? 'number' : isName ? 'name' : 'sign';
    if (match[3]) {
      const digits = Array.from(match[3], (sign) => (sign === '⁻' ? '-' : RAISED.indexOf(sign)));
      tokens.push({ kind: 'sign', text: '^', at }, { kind: 'number', text: digits.join(''), at });
    } else tokens.push({ kind, text: SPELLINGS.get(match[0]) ?? match[0], at });
    at += match[0].length;
  }
  tokens.push({ kind: 'end', text: '', at });
  return tokens;
}

/** Recursive descent, with one method per level of precedence, loosest first. */
class Parser {
  private readonly tokens: Token[];
  private next = 0;
  private nesting = 0;

  constructor(private readonly text: string) {
    this.tokens = tokenise(text);
  }

  formula(): Syntax {
    const syntax = this.disjunction();
    if (this.tokens[this.next].kind !== 'end') this.unexpected('an operator');
    return syntax;
  }

  private disjunction(): Syntax {
    return this.chain(['or'], () => this.chain(['and'], () => this.negation()));
  }

  private negation(): Syntax {
    const not = this.acceptWord('not');
    return not ? operator(not, [this.nested(() => this.negation())]) : this.comparison();
  }

  /** `a < b < c` is `a < b and b < c`. */
  private comparison(): Syntax {
    let left = this.sum();
    let result: Syntax | undefined;
    for (let sign = this.accept(...COMPARISONS); sign; sign = this.accept(...COMPARISONS)) {
      const right = this.sum();
      const link = operator(sign, [left, right]);
      result = result ? operator({ ...sign, text: 'and' }, [result, link]) : link;
      left = right;
    }
    return result ?? left;
  }

  private sum(): Syntax {
    return this.chain(['+', '-'], () => this.chain(['*', '/'], () => this.signed()));
  }

  /** `-x^2` is `-(x^2)`, and `a^b^c` is `a^(b^c)`. */
  private signed(): Syntax {
    const sign = this.accept('-', '+');
    if (sign) {
      const operand = this.nested(() => this.signed());
      return sign.text === '+' ? operand : operator({ ...sign, text: 'negate' }, [operand]);
    }
    const base = this.indexed();
    const power = this.accept('^');
    return power ? operator(power, [base, this.nested(() => this.signed())]) : base;
  }

  private indexed(): Syntax {
    let result = this.atom();
    for (let open = this.accept('['); open; open = this.accept('[')) {
      for (const index of this.list(open, ']')) {
        result = operator({ ...open, text: 'index' }, [result, index]);
      }
    }
    return result;
  }

  private atom(): Syntax {
    const token = this.tokens[this.next];
    if (token.kind === 'number') {
      this.next++;
      const value = plainNumber(token.text);
      if (value === undefined) this.fail('This number is too large.', token);
      return { kind: 'number', at: token.at, value };
    }
    if (token.kind === 'name') {
      this.next++;
      const open = this.accept('(');
      if (!open) return { kind: 'name', at: token.at, name: token.text };
      return { kind: 'call', at: token.at, name: token.text, args: this.list(open, ')') };
    }
    if (this.accept('[')) return operator({ ...token, text: 'list' }, this.list(token, ']'));
    if (!this.accept('(')) this.unexpected('a number, a name or "("');
    const items = this.list(token, ')');
    if (items.length > 1) this.fail('Write a vector as [a, b], and decimals with a point.', token);
    return items[0];
  }

  private list(open: Token, close: string): Syntax[] {
    const items: Syntax[] = [];
    do items.push(this.nested(() => this.disjunction()));
    while (this.accept(','));
    if (this.tokens[this.next].kind === 'end')
      this.fail(`This "${open.text}" is not closed.`, open);
    if (!this.accept(close)) this.unexpected(`"${close}"`);
    return items;
  }

  private chain(signs: string[], operand: () => Syntax): Syntax {
    let left = operand();
    const next = (): Token | undefined =>
      WORDS.has(signs[0]) ? this.acceptWord(signs[0]) : this.accept(...signs);
    for (let sign = next(); sign; sign = next()) left = operator(sign, [left, operand()]);
    return left;
  }

  private nested(inner: () => Syntax): Syntax {
    if (++this.nesting > MAX_NESTING) {
      this.fail(`The formula is nested more than ${MAX_NESTING} deep.`, this.tokens[this.next]);
    }
    const syntax = inner();
    this.nesting--;
    return syntax;
  }

  private accept(...signs: string[]): Token | undefined {
    const token = this.tokens[this.next];
    if (token.kind !== 'sign' || !signs.includes(token.text)) return undefined;
    this.next++;
    return token;
  }

  /** In capitals it may be the user's own name, and is an operator only where no name could stand. */
  private acceptWord(word: string): Token | undefined {
    const [token, after] = [this.tokens[this.next], this.tokens[this.next + 1]];
    if (token.kind !== 'name' || token.text.toLowerCase() !== word) return this.accept(word);
    const isOperand = after.kind === 'name' || after.kind === 'number' || after.text === '(';
    if (word === 'not' && !isOperand) return undefined;
    this.next++;
    return { ...token, kind: 'sign', text: word };
  }

  private unexpected(wanted: string): never {
    const token = this.tokens[this.next];
    if (token.kind === 'end') this.fail(`The formula ends where ${wanted} should follow.`, token);
    let hint = '';
    if (token.kind !== 'sign' || token.text === '(') hint = ' Write "*" to multiply.';
    if (token.text === ',' && /\d,\d/.test(this.text.slice(token.at - 1, token.at + 2))) {
      hint = ' This looks like a decimal comma: write a point.';
    }
    this.fail(`Expected ${wanted}, but found "${token.text}".${hint}`, token);
  }

  private fail(reason: string, token: Token): never {
    throw new FormulaError(reason, this.text, token.at);
  }
}

function operator(token: Token, args: Syntax[]): Syntax {
  return { kind: 'operator', at: token.at, name: token.text, args };
}

export function parse(text: string): Syntax {
  if (typeof text !== 'string') {
    throw new InputError(`A formula is a string, such as "x^2 - 1", not of type ${typeof text}.`);
  }
  return new Parser(text).formula();
}

/**
 * Every part once, each after its arguments. There is no recursion, since a long sum is as deep as
 * it is long; and the middle of `a < b < c` is shared.
 */
export function partsOf(root: Syntax): Set<Syntax> {
  const done = new Set<Syntax>();
  const stack = [{ syntax: root, next: 0 }];
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    const arg = 'args' in top.syntax ? top.syntax.args[top.next++] : undefined;
    if (!arg) {
      done.add(top.syntax);
      stack.pop();
    } else if (!done.has(arg)) stack.push({ syntax: arg, next: 0 });
  }
  return done;
}

/** The names that a formula refers to, functions aside. */
export function namesIn(text: string): Set<string> {
  const names = new Set<string>();
  for (const syntax of partsOf(parse(text))) if (syntax.kind === 'name') names.add(syntax.name);
  return names;
}
