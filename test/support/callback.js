import { Complex } from "bromwich";

const OPERATORS = { "+": "add", "-": "sub", "*": "mul", "/": "div" };

/**
 * A formula in plain notation as the callback that a user would write with `Complex`: every step is rounded to
 * a double, so that it overflows and cancels where the user's would.
 */
export function plainCallback(text) {
  const tokens = text.match(/[\d.]+(?:e[-+]?\d+)?|\w+|\S/g);
  const chain = (symbols, operand) => () => {
    let left = operand();
    while (symbols.includes(tokens[0])) {
      const [a, method, b] = [left, OPERATORS[tokens.shift()], operand()];
      left = (s) => a(s)[method](b(s));
    }
    return left;
  };
  const sum = chain(["+", "-"], chain(["*", "/"], signed));

  function signed() {
    if (tokens[0] === "-" && tokens.shift()) {
      const operand = signed();
      return (s) => operand(s).neg();
    }
    const base = primary();
    if (tokens[0] !== "^") return base;
    tokens.shift();
    const exponent = signed();
    return (s) => base(s).pow(exponent(s));
  }

  function primary() {
    const token = tokens.shift();
    if (token === "s") return (s) => s;
    if (token === "pi" || /^[\d.]/.test(token)) {
      const value = new Complex(token === "pi" ? Math.PI : Number(token));
      return () => value;
    }
    if (token !== "(") tokens.shift();
    const order = tokens[1] === "," ? Number(tokens.splice(0, 2)[0]) : undefined;
    const inner = sum();
    tokens.shift();
    return token === "(" ? inner : (s) => inner(s)[token](order);
  }

  return sum();
}
