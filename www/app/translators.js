// The site's translators: one for each direction in use, each kept in step with the user's entries.

import { Translator } from "../taiyaku.js";
import { byId } from "./dom.js";
import { endHeadStart } from "./head-start.js";
import { entries } from "./memory/entries.js";
import { clearProblem, showProblem } from "./notices.js";
import { settings } from "./settings.js";

/** @import { LanguagePair, ModelOptions } from "../taiyaku.js" */
/** @import { Change } from "./memory/entries.js" */

/**
 * @typedef {object} Slot
 * @property {Promise<Translator>} ready Settles once the entries known so far are in it.
 * @property {Promise<void>} complete Settles once its later parts have been tried.
 * @property {boolean} isLoading
 */

/**
 * Fires `upgrade` when more parts are in use, `entries` when the user's entries have changed, `model` when another
 * model is opened, and `settled` when a direction's downloads have ended.
 */
export const translators = new EventTarget();

/** @type {Map<string, Slot>} */
const slots = new Map();
/** @type {File[] | undefined} */
let modelFiles;
/** @type {Promise<LanguagePair[]> | undefined} */
let pairs;

/** @param {LanguagePair} pair */
export const keyOf = (pair) => `${pair.sourceLanguage} ${pair.targetLanguage}`;

export const isOwnModel = () => modelFiles !== undefined;

/** @param {LanguagePair} pair */
export const isLoading = (pair) => slots.get(keyOf(pair))?.isLoading ?? false;

export function languagePairs() {
  pairs ??= pairsOf(modelOptions()).catch((error) => {
    pairs = undefined;
    throw error;
  });
  return pairs;
}

/**
 * The direction's translator, as soon as it can translate.
 * @param {LanguagePair} pair
 */
export function translatorFor(pair) {
  return slotFor(pair).ready;
}

/**
 * The direction's translator, with all the parts that could be had.
 * @param {LanguagePair} pair
 */
export async function completeTranslatorFor(pair) {
  const slot = slotFor(pair);
  await slot.complete;
  return slot.ready;
}

/**
 * Changes to the model in these files, or back to the site's. A model that does not load changes nothing.
 * @param {File[]} [files]
 */
export async function openModel(files) {
  const options = files ? { modelFiles: files } : {};
  const offered = await pairsOf(options);
  for (const pair of files ? offered : []) (await Translator.create({ ...pair, ...options })).destroy();
  const old = [...slots.values()];
  slots.clear();
  modelFiles = files;
  pairs = Promise.resolve(offered);
  announce("model");
  for (const { ready } of old) ready.then((translator) => translator.destroy()).catch(() => {});
}

/** @returns {ModelOptions} */
function modelOptions() {
  return modelFiles ? { modelFiles } : { cache: settings.get("offline") !== "off" };
}

/** @param {ModelOptions} options */
async function pairsOf(options) {
  const found = await Translator.languagePairs(options);
  if (found.length === 0) throw new Error("this model has no phrase table. Train it with `taiyaku train`");
  return found;
}

/** @param {string} type */
function announce(type) {
  translators.dispatchEvent(new Event(type));
}

/** @param {LanguagePair} pair */
function slotFor(pair) {
  const known = slots.get(keyOf(pair));
  if (known) return known;
  const ready = create(pair);
  /** @type {Slot} */
  const slot = { ready, complete: Promise.resolve(), isLoading: true };
  slot.complete = ready.then(
    (translator) => loadRest(translator, slot),
    () => void slots.delete(keyOf(pair)),
  );
  slots.set(keyOf(pair), slot);
  return slot;
}

/** @param {LanguagePair} pair */
async function create(pair) {
  const bar = byId("download-progress", HTMLProgressElement);
  /** @param {EventTarget} monitor */
  const monitor = (monitor) =>
    monitor.addEventListener("downloadprogress", (event) => {
      bar.value = /** @type {ProgressEvent} */ (event).loaded;
      byId("download").hidden = false;
    });
  try {
    const translator = await Translator.create({ ...pair, ...modelOptions(), progressive: true, monitor });
    endHeadStart();
    translator.addEventListener("upgrade", () => announce("upgrade"));
    await entries.loaded;
    await teachAll(translator);
    return translator;
  } finally {
    byId("download").hidden = true;
  }
}

/**
 * @param {Translator} translator
 * @param {Slot} slot
 */
async function loadRest(translator, slot) {
  slot.isLoading = true;
  try {
    await translator.loadRest();
    clearProblem("partFailed");
  } catch (error) {
    const wasDestroyed = error instanceof DOMException && error.name === "AbortError";
    if (!wasDestroyed) showProblem("partFailed", error, () => loadRest(translator, slot));
  }
  slot.isLoading = false;
  announce("settled");
}

/** @param {Translator} translator */
async function teachAll(translator) {
  await translator.setGlossary(entries.pairsFor("glossary", translator));
  await translator.clearMemory();
  await translator.addToMemory(entries.pairsFor("memory", translator));
}

/**
 * Sentences that are new are only added, as a large memory takes seconds to load afresh.
 * @param {Translator} translator
 * @param {Change} change
 */
async function teach(translator, { added, removed }) {
  if (removed.some(({ kind }) => kind === "memory")) return teachAll(translator);
  if ([...added, ...removed].some(({ kind }) => kind === "glossary")) {
    await translator.setGlossary(entries.pairsFor("glossary", translator));
  }
  await translator.addToMemory(entries.pairsFor("memory", translator, added));
}

entries.onChange((change) => {
  for (const slot of slots.values()) {
    slot.ready = slot.ready.then(async (translator) => {
      await teach(translator, change).catch((error) => showProblem("entriesFailed", error));
      return translator;
    });
    // Whoever asked for the translator has been told why it failed.
    slot.ready.catch(() => {});
  }
  announce("entries");
});
