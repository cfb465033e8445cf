/** The Web Worker. The page never loads the library itself. */
import type { Question } from "../messages.js";
import { answer } from "./answer.js";

self.onmessage = ({ data }: MessageEvent<Question>): void => self.postMessage(answer(data));
