import { FormulaError } from './errors.js';

/** A parsed formula. Operators are calls named by their sign; `at` is the offset in the text. */
export type Syntax =
  | { kind: 'number'; at: number; value: number }
  | { kind: 'name'; at: number; name: string }
  | { kind: 'operator' | 'call'; at: number; name: string; args: Syntax[] };

interface Token {
  kind: 'number' | 'name' | 'sign' | 'end';
  text: string;
  at: number;
}

// Later passes recurse over the tree, so its depth is bounded well inside the call stack.
const MAX_NESTING = 200;
const MAX_TOKENS = 200_000;
const MAX_CHAIN = 1000;

const TOKEN =
  /((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|([\p{L}_][\p{L}\p{N}_]*)|(\*\*|[<>=!]=|[-+*/^<>()[\],−×·≤≥])/uy;
const SPELLINGS = new Map([
  ['**', '^'],
  ['−', '-'],
  ['×', '*'],
  ['·', '*'],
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
  let at = 0;
  while (at < text.length) {
    if (/\s/.test(text[at])) {
      at++;
      continue;
    }
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(text);
    if (!match) {
      const hint = HINTS.get(text[at]) ?? '';
      throw new FormulaError(`Unexpected character "${text[at]}".${hint}`, text, at);
    }
    if (tokens.length === MAX_TOKENS) {
      throw new FormulaError(`The formula has more than ${MAX_TOKENS} parts.`, text, at);
    }
    const isName = match[2] !== undefined && !WORDS.has(match[2]);
    const kind = match[1] !== undefined ? 'number' : isName ? 'name' : 'sign';
    tokens.push({ kind, text: SPELLINGS.get(match[0]) ?? match[0], at });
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
  private chained = 0;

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
    const not = this.accept('not');
    return not ? operator(not, [this.nested(() => this.negation())]) : this.comparison();
  }

  /** `a < b < c` is `a < b and b < c`. */
  private comparison(): Syntax {
    let left = this.sum();
    let result: Syntax | undefined;
    for (let sign = this.accept(...COMPARISONS); sign; sign = this.accept(...COMPARISONS)) {
      this.lengthen(sign);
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
        this.lengthen(open);
        result = operator({ ...open, text: 'index' }, [result, index]);
      }
    }
    return result;
  }

  private atom(): Syntax {
    const token = this.tokens[this.next];
    if (token.kind === 'number') {
      this.next++;
      const value = Number(token.text);
      if (!Number.isFinite(value)) this.fail('This number is too large.', token);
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
    const before = this.chained;
    let left = operand();
    for (let sign = this.accept(...signs); sign; sign = this.accept(...signs)) {
      this.lengthen(sign);
      left = operator(sign, [left, operand()]);
    }
    this.chained = before;
    return left;
  }

  private lengthen(token: Token): void {
    if (++this.chained > MAX_CHAIN) {
      this.fail(`More than ${MAX_CHAIN} operations in a row. Group them in brackets.`, token);
    }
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
  return new Parser(text).formula();
}

/** The names that a formula refers to, functions aside. */
export function namesIn(text: string): Set<string> {
  const names = new Set<string>();
  const visit = (syntax: Syntax): void => {
    if (syntax.kind === 'name') names.add(syntax.name);
    else if (syntax.kind !== 'number') syntax.args.forEach(visit);
  };
  visit(parse(text));
  return names;
}
