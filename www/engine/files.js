// Reads and writes users' files with the command line's own code, in the worker.

import { Connection } from "./connection.js";
import { languagesOf } from "./options.js";

/** @import { FileFormat, LanguagePair, PairFile, TextPair } from "./types.js" */

/**
 * A text file's contents, whatever its encoding.
 * @param {File} file
 * @returns {Promise<string>}
 */
export async function readText(file) {
  return Connection.shared.call("readText", named(file));
}

/**
 * The pairs in a TMX, XLIFF, TBX, TSV, CSV or `|||` file, and the rows that had to be skipped.
 * @param {File} file
 * @param {LanguagePair & { glossary?: boolean }} options In a glossary, a term alone is one not to translate.
 * @returns {Promise<PairFile>}
 */
export async function readPairs(file, options) {
  return Connection.shared.call("readPairs", {
    ...named(file),
    glossary: options.glossary ?? false,
    ...languagesOf(options),
  });
}

/**
 * A file that `readPairs` reads back unchanged.
 * @param {TextPair[]} pairs
 * @param {LanguagePair & { format: FileFormat }} options
 * @returns {Promise<Blob>}
 */
export async function writePairs(pairs, options) {
  return Connection.shared.call("writePairs", { pairs, format: options.format, ...languagesOf(options) });
}

/**
 * In Node, a file loses its name on the way to the worker.
 * @param {File} file
 */
function named(file) {
  return { file, name: file.name };
}
