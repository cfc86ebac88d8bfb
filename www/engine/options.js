// Checks the caller's options as the web platform's Translator does, and puts them in the worker's terms.

import { folderUrl } from "./platform.js";

/** @import { LanguagePair, ModelOptions, TextPair } from "./types.js" */
/** @import { Languages, ModelRequest } from "./worker.js" */

/** @type {WeakMap<object, string>} */
const fileKeys = new WeakMap();

/**
 * @param {LanguagePair} options
 * @returns {Languages}
 */
export function languagesOf(options) {
  if (options?.sourceLanguage === undefined || options.targetLanguage === undefined) {
    throw new TypeError("sourceLanguage and targetLanguage are required");
  }
  // This throws a RangeError for what is not a language tag.
  const canonical = (/** @type {string} */ tag) => new Intl.Locale(String(tag)).baseName;
  return { from: canonical(options.sourceLanguage), to: canonical(options.targetLanguage) };
}

/**
 * @param {ModelOptions} options
 * @returns {ModelRequest}
 */
export function modelOf({ modelUrl, modelFiles, cache = true }) {
  if (modelFiles) {
    const key = fileKeys.get(modelFiles) ?? `files ${Math.random()}`;
    fileKeys.set(modelFiles, key);
    return { key, files: [...modelFiles], cache };
  }
  const url = modelUrl === undefined ? undefined : folderUrl(modelUrl);
  return { key: url ?? "", url, cache };
}

/**
 * A copy, so that the caller's later changes cannot reach a restarted worker.
 * @param {Iterable<TextPair>} pairs
 * @returns {TextPair[]}
 */
export function copyOfPairs(pairs) {
  return Array.from(pairs, ({ source, target }) => {
    if (typeof source === "string" && typeof target === "string") return { source, target };
    throw new TypeError("each entry must be { source, target }, with two strings");
  });
}

/**
 * Settles as `promise` does, or as soon as `signal` aborts.
 * @template T
 * @param {Promise<T>} promise
 * @param {AbortSignal} signal
 * @returns {Promise<T>}
 */
export function unlessAborted(promise, signal) {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}
