// Taiyaku's JavaScript package.

export { readPairs, readText, writePairs } from "./engine/files.js";
export { Translator } from "./engine/translator.js";
export * from "./engine/types.js";
