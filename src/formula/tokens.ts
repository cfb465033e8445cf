/** Cuts a formula into tokens, and brings the spellings of several languages and of print to one form. */
import { errorAt, type Source } from "./source.js";

export interface Token {
  readonly kind: "number" | "name" | "symbol" | "end";
  /** The usual spelling: `^` for `**`, `-` for `−`, `exp` for `np.exp`. */
  readonly text: string;
  /** Where it starts and ends in the formula. */
  readonly start: number;
  readonly end: number;
  /** Whether a name follows a module, as in `np.e`, and so is not the user's own. */
  readonly isQualified?: boolean;
}

/**
 * A pattern with Unicode classes, built when it is first needed. Each takes about a millisecond to build,
 * which a literal would add to the import, and most formulas need none.
 */
function unicodePattern(source: string): () => RegExp {
  let pattern: RegExp | undefined;
  return () => {
    pattern ??= new RegExp(source, "uy");
    return pattern;
  };
}

/** `F(s) =`, `F[s_] :=`, `F = @(s)`, `lambda s:`, `def F(s): return`, `(s) =>` and the like. */
const header = /* @__PURE__ */ unicodePattern(
  String.raw`\s*(?:def \w+\([\w, ]*\):\s*|[\p{L}_][\p{L}\p{M}\w]*\s*(?:[([][\p{L}\w, ]*[)\]]\s*)?:?=(?!>)\s*)?(?:@\([\w, ]*\)|lambda [\w, ]+:|return\b|\(?[\w, ]+\)?\s*=>)?`,
);
const imaginaryUnit = /* @__PURE__ */ unicodePattern(String.raw`[ij](?![\p{L}\w])`);
const anyName = /* @__PURE__ */ unicodePattern(
  "[\\p{Lu}\\p{Ll}\\p{Lo}_][\\p{Lu}\\p{Ll}\\p{Lo}\\p{M}\\w₀-₉ₐ-ₜ]*",
);
const ASCII_NAME = /[A-Za-z_]\w*/y;
/** The marks by which Python and MATLAB continue a line. */
const CONTINUATION = /(?:\\|\.\.\.)[ \t]*\r?\n/y;
const REAL_NUMBER = /(?:\d+\.?\d*|\.\d+)(?:(?:[eE]|\*\^)[-+−]?\d+)?/y;
const MODULES =
  /(?:(?:j?np|numpy|torch|c?math|Math|emath|scipy|special|sp|sc|mp|mpmath|sympy|sym|smp)\.(?=[A-Za-z]))+/y;
const SUPERSCRIPT = /[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁱⁿʰ-ʸˡ-ˣᵃ-ᵡᶜᶠᶻᐟ]+/y;
const PLAIN_SYMBOLS = "+-*/^()[]{},!√|";

const SPELLINGS: Readonly<Record<string, string>> = {
  "**": "^",
  ".^": "^",
  ".*": "*",
  "./": "/",
  "−": "-",
  "–": "-",
  "—": "-",
  "‐": "-",
  "·": "*",
  "⋅": "*",
  "∙": "*",
  "×": "*",
  "∗": "*",
  "÷": "/",
  "∕": "/",
  "⁄": "/",
  ᐟ: "/",
};

/** One form for names that look alike, such as the micro sign and mu, or x₁ and x1. */
export function normalName(name: string): string {
  return /^\w*$/.test(name) ? name : name.normalize("NFKC");
}

/** Whether `text` is one name and nothing else. */
export function isName(text: string): boolean {
  return nameAt(text, 0) === text;
}

function match(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? text.slice(at, pattern.lastIndex) : undefined;
}

function nameAt(text: string, at: number): string | undefined {
  const ascii = match(ASCII_NAME, text, at);
  return text[at + (ascii?.length ?? 0)] > "~" ? match(anyName(), text, at) : ascii;
}

function numberAt(text: string, at: number): string | undefined {
  const real = match(REAL_NUMBER, text, at);
  if (real === undefined) return undefined;
  const next = text[at + real.length];
  return (next === "i" || next === "j") && match(imaginaryUnit(), text, at + real.length)
    ? real + next
    : real;
}

/** The tokens of a formula. The last has the kind "end". */
export function tokenize(source: Source): Token[] {
  const text = source.text.trimEnd().replace(/;$/, "");
  const tokens: Token[] = [];
  let at = /[=:@]|return/.test(text) ? (match(header(), text, 0) as string).length : 0;
  while (at < text.length) at = readToken(source, text, at, tokens);
  tokens.push({ kind: "end", text: "", start: text.length, end: text.length });
  return tokens;
}

/** Appends what starts at `start`, and returns where it ends. */
function readToken(source: Source, text: string, start: number, tokens: Token[]): number {
  const push = (kind: Token["kind"], spelling: string, end: number, isQualified: boolean = false): number => {
    tokens.push({ kind, text: spelling, start, end, isQualified });
    return end;
  };
  const first = text[start];
  if (first === " ") return start + 1;
  if (first === "*" && text[start + 1] === "*") return push("symbol", SPELLINGS["**"], start + 2);
  if (PLAIN_SYMBOLS.includes(first)) return push("symbol", first, start + 1);
  const continuation = first === "\\" || first === "." ? match(CONTINUATION, text, start) : undefined;
  if (continuation) return start + continuation.length;
  if (text.startsWith("\\[Pi]", start)) return push("name", "π", start + 5);
  const number = first <= "9" ? numberAt(text, start) : undefined;
  if (number) return push("number", number, start + number.length);
  const raised = first > "~" ? match(SUPERSCRIPT, text, start) : undefined;
  if (raised) return readGroup(source, raised, start, tokens, "^(");
  const nameStart = start + (match(MODULES, text, start)?.length ?? 0);
  const name = nameAt(text, nameStart);
  if (name) return push("name", normalName(name), nameStart + name.length, nameStart > start);
  for (const written of [text.slice(start, start + 2), first]) {
    if (Object.hasOwn(SPELLINGS, written)) return push("symbol", SPELLINGS[written], start + written.length);
  }
  if (/[\s\u200b\u2061\u2062]/.test(first)) return start + 1;
  // In 1½ the fraction is added, not multiplied, so it must stand alone.
  if (/[¼-¾⅐-⅞]/.test(first) && tokens.at(-1)?.kind !== "number")
    return readGroup(source, first, start, tokens, "(");
  const advice = first === "\\" ? "; LaTeX is not read, so write (a)/(b) and sqrt(s)" : "";
  throw errorAt(
    source,
    start,
    `unexpected "${String.fromCodePoint(text.codePointAt(start) as number)}"${advice}`,
  );
}

/** Appends superscripts or a fraction as ordinary tokens, between `opening` and a closing bracket. */
function readGroup(source: Source, written: string, start: number, tokens: Token[], opening: string): number {
  const end = start + written.length;
  const plain = `${opening}${written.normalize("NFKC").replaceAll("ᐟ", "/")})`;
  for (const piece of plain.match(/\d+|./gu) as string[]) {
    const text = SPELLINGS[piece] ?? piece;
    const kind = /\d/.test(text) ? "number" : isName(text) ? "name" : "symbol";
    if (kind === "symbol" && !PLAIN_SYMBOLS.includes(text))
      throw errorAt(source, start, `unexpected "${written}"`);
    tokens.push({ kind, text, start, end });
  }
  return end;
}
