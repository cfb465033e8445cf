export { Complex, type ComplexLike } from "../core/complex.js";
export {
  AbortError,
  ArgumentError,
  BromwichError,
  ConvergenceError,
  type ErrorCode,
  FormulaError,
  LimitError,
  SingularMatrixError,
} from "../core/errors.js";
