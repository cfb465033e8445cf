export { injectLines, transferLines } from "./transfer";
