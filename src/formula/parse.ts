/**
 * A recursive-descent parser. Where people and programs disagree on what a form means, it refuses to guess.
 *
 *     sum     = product { ("+" | "-") product }
 *     product = signed { ("*" | "/") signed | power }
 *     signed  = { "+" | "-" } power
 *     power   = atom [ "!" ] [ "^" signed ]
 *     atom    = number | name | group | "|" sum "|" | "√" power | function [ "^" atom ] ( arguments | power )
 */
import { withinLimit } from "../core/checks.js";
import { type ErrorCode, type FormulaError, LimitError } from "../core/errors.js";
import { buildCall, factorial } from "./calls.js";
import type { Expression } from "./expression.js";
import { binary, call, constant, isReal, negate } from "./fold.js";
import { type Callable, findFunction, mayOmitBrackets } from "./functions.js";
import { builtInConstant, isProductOfLetters, lookUp, type Scope, unknownName } from "./scope.js";
import { errorAt, type Source } from "./source.js";
import { type Token, tokenize } from "./tokens.js";

const LONGEST_TEXT = 10_000;
const DEEPEST_NESTING = 200;
const CLOSING: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}", "|": "|" };

/** The tree of a formula, with its parameters in place and its constants folded. */
export function parse(source: Source, scope: Scope): Expression {
  withinLimit(`the length of ${source.name}`, source.text.length, LONGEST_TEXT);
  return new Parser(source, scope).whole();
}

function opens({ text }: Token): boolean {
  return text === "(" || text === "[" || text === "{";
}

class Parser {
  private readonly tokens: Token[];
  private at = 0;
  private depth = 0;
  /** Whether the innermost bracket is a bar, so that the next bar after an operand closes it. */
  private isInBars = false;

  constructor(
    private readonly source: Source,
    private readonly scope: Scope,
  ) {
    this.tokens = tokenize(source);
  }

  whole(): Expression {
    const tree = this.sum();
    if (this.next.kind === "end") return tree;
    throw this.error(this.next, `unexpected "${this.next.text}"`);
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private get isAtFactor(): boolean {
    const { kind, text } = this.next;
    return (
      kind === "number" ||
      kind === "name" ||
      text === "√" ||
      opens(this.next) ||
      (text === "|" && !this.isInBars)
    );
  }

  private accept(symbol: string): boolean {
    if (this.next.text !== symbol) return false;
    this.at++;
    return true;
  }

  private error(token: Token, problem: string, code?: ErrorCode): FormulaError {
    return errorAt(this.source, token.start, problem, code);
  }

  private ambiguous(advice: string, token: Token = this.next): FormulaError {
    return this.error(token, `this is ambiguous; ${advice}`, "FORMULA_AMBIGUOUS");
  }

  private sum(): Expression {
    let tree = this.product();
    for (;;) {
      if (this.accept("+")) tree = binary("add", tree, this.product());
      else if (this.accept("-")) tree = binary("subtract", tree, this.product());
      else return tree;
    }
  }

  private product(): Expression {
    let tree = this.signed();
    for (;;) {
      if (this.accept("*")) {
        tree = binary("multiply", tree, this.signed());
      } else if (this.accept("/")) {
        tree = binary("divide", tree, this.signed());
        if (this.isAtFactor) throw this.ambiguous("for a/bc write a/(b*c) or (a/b)*c");
      } else if (this.next.kind === "number") {
        throw this.error(this.next, "an operator is missing before this number");
      } else if (this.isAtFactor) {
        tree = binary("multiply", tree, this.power());
      } else {
        return tree;
      }
    }
  }

  private signed(): Expression {
    let isNegative = false;
    for (; this.next.text === "-" || this.next.text === "+"; this.at++) {
      if (this.next.text === "-") isNegative = !isNegative;
    }
    return isNegative ? negate(this.power()) : this.power();
  }

  /** Every cycle of the grammar passes through here, so this is where nesting is counted. */
  private power(): Expression {
    if (this.depth++ > DEEPEST_NESTING) {
      const problem = `the nesting is too deep; the limit is ${DEEPEST_NESTING} levels`;
      throw new LimitError("LIMIT_EXCEEDED", this.error(this.next, problem).message);
    }
    let tree = this.atom();
    if (this.accept("!")) tree = factorial(tree);
    if (this.accept("^")) {
      const exponent = this.signed();
      if (this.mayExtendExponent(tree, exponent)) throw this.ambiguous("for a^bc write a^(b*c) or (a^b)*c");
      tree = binary("power", tree, exponent);
    }
    this.depth--;
    return tree;
  }

  /** Whether the next factor could be meant as part of a bare exponent: so in e^-2s, but not in s^2(s+1). */
  private mayExtendExponent(base: Expression, exponent: Expression): boolean {
    const { next } = this;
    const last = this.tokens[this.at - 1];
    if (last.kind === "symbol" || !this.isAtFactor) return false;
    const touches = last.end === next.start;
    if (base.kind === "number") return touches || (isReal(base, Math.E) && exponent.kind === "number");
    return touches && next.kind === "name" && next.text !== "e" && !findFunction(next.text);
  }

  private atom(): Expression {
    const token = this.tokens[this.at++];
    if (token.kind === "number") return this.number(token);
    if (token.kind === "name") return this.name(token);
    if (token.text === "√")
      return call("sqrt", [opens(this.next) ? this.atom() : this.bareArgument("√", false)]);
    if (opens(token) || token.text === "|") {
      const tree = this.enclosed(token);
      this.close(token);
      return token.text === "|" ? call("abs", [tree]) : tree;
    }
    const found = token.kind === "end" ? "the formula ends" : `found "${token.text}"`;
    throw this.error(token, `expected a number, a name or a bracket, but ${found}`);
  }

  private enclosed(opening: Token): Expression {
    const { isInBars } = this;
    this.isInBars = opening.text === "|";
    const tree = this.sum();
    this.isInBars = isInBars;
    return tree;
  }

  private close(opening: Token): void {
    const closing = CLOSING[opening.text];
    if (this.accept(closing)) return;
    if (this.next.kind === "end") throw this.error(opening, `this "${opening.text}" is never closed`);
    throw this.error(this.next, `expected "${closing}", but found "${this.next.text}"`);
  }

  private number(token: Token): Expression {
    const { text } = token;
    const plain = Number(text);
    const value = Number.isNaN(plain) ? Number.parseFloat(text.replace("*^", "e").replace("−", "-")) : plain;
    if (value === Infinity || (value === 0 && /^[0.]*[1-9]/.test(text))) {
      throw this.error(token, `${text} is beyond the range of a double; write it with a power, as in 10^400`);
    }
    const unit = text[text.length - 1];
    if (unit !== "i" && unit !== "j") return constant(value);
    if (!this.scope.params.has(unit) && !this.scope.variables.includes(unit)) return constant(0, value);
    this.tokens.splice(this.at, 0, { kind: "name", text: unit, start: token.end - 1, end: token.end });
    return constant(value);
  }

  private name(token: Token): Expression {
    const { scope } = this;
    const { text } = token;
    const value = token.isQualified ? builtInConstant(text) : lookUp(scope, text);
    const callable = value && !opens(this.next) ? undefined : findFunction(text);
    if (callable && value && callable.name !== text.toLowerCase()) {
      throw this.ambiguous(
        `"${text}" names both a value and ${callable.name}; write ${text}*(…) or ${callable.name}(…)`,
        token,
      );
    }
    if (callable) return this.application(token, callable);
    if (value?.kind === "variable" && scope.params.has(text)) {
      throw this.ambiguous(`"${text}" is both a variable and a parameter; rename the parameter`, token);
    }
    if (value) return value;
    const written = token.isQualified ? this.source.text.slice(token.start, token.end) : text;
    if (token.isQualified || (opens(this.next) && !text.includes("π")) || !isProductOfLetters(scope, text))
      throw this.error(token, unknownName(scope, written, opens(this.next)), "FORMULA_UNKNOWN_NAME");
    const letters = [...text].map((letter, k) => ({
      ...token,
      text: letter,
      start: token.start + k,
      end: token.start + k + 1,
    }));
    this.tokens.splice(--this.at, 1, ...letters);
    return this.atom();
  }

  /** What follows the name of a function: sin(x), sin x, sin²(x) or sin⁻¹(x). */
  private application(token: Token, callable: Callable): Expression {
    const exponent = this.accept("^") ? this.exponentOfFunction() : undefined;
    if (!opens(this.next) && !(this.isAtFactor && mayOmitBrackets(callable))) {
      const problem = `"${token.text}" is a function and needs brackets; if it is a parameter, give it in params`;
      throw this.error(token, problem, "FORMULA_UNKNOWN_NAME");
    }
    const inverse = exponent === -1 ? findFunction(`a${callable.name}`) : undefined;
    if (exponent !== undefined && !inverse && !(exponent > 0)) {
      throw this.ambiguous(`put the power after the argument, as in ${token.text}(s)^2`, token);
    }
    const isSquare = this.next.text === "[";
    const args = opens(this.next) ? this.arguments() : [this.bareArgument(token.text, true)];
    const tree = buildCall(inverse ?? callable, args, isSquare);
    if (typeof tree === "string") {
      const hint = this.scope.params.has(token.text) ? `; for the parameter write ${token.text}*(…)` : "";
      throw this.error(token, `${token.text} ${tree}${hint}`);
    }
    return exponent === undefined || inverse ? tree : binary("power", tree, constant(exponent));
  }

  /** A number, perhaps negative and perhaps in brackets; NaN for anything else. */
  private exponentOfFunction(): number {
    const isEnclosed = this.accept("(") || this.accept("{");
    const sign = this.accept("-") ? -1 : 1;
    if (this.next.kind !== "number") return Number.NaN;
    const size = Number(this.tokens[this.at++].text);
    return !isEnclosed || this.accept(")") || this.accept("}") ? sign * size : Number.NaN;
  }

  private arguments(): Expression[] {
    const opening = this.tokens[this.at++];
    const args = [this.enclosed(opening)];
    while (this.accept(",")) args.push(this.enclosed(opening));
    this.close(opening);
    return args;
  }

  /** The argument in √s or ln s, which must end plainly. */
  private bareArgument(name: string, mayTakeQuotient: boolean): Expression {
    const argument = this.power();
    const { next } = this;
    const goesOn = mayTakeQuotient
      ? this.isAtFactor || next.text === "/" || next.text === "*"
      : this.isAtFactor && next.text !== "√" && next.start === this.tokens[this.at - 1].end;
    if (goesOn) throw this.ambiguous(`put the argument of ${name} in brackets`);
    return argument;
  }
}
