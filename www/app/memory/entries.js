// The user's glossary and memory: a copy of the database that every open tab keeps current.

import { batches } from "../tasks.js";
import { openDatabase, primaryKey, readAll, write } from "./database.js";

/** @import { LanguagePair, TextPair } from "../../taiyaku.js" */
/** @import { Entry } from "./database.js" */

/** @typedef {{ added: Entry[], removed: Entry[] }} Change An entry that was replaced is among the removed. */

/** Writing more at once would hold up the page. */
const WRITE_BATCH = 250;

/** @param {Entry} entry */
const idOf = (entry) => primaryKey(entry).join("\n");

class Entries {
  /** False once the browser has refused to store an entry. It then lasts until the page closes. */
  areSaved = true;

  /** @type {Map<string, Entry>} Oldest first. */
  #all = new Map();
  /** @type {IDBDatabase | undefined} */
  #database;
  /** @type {((change: Change) => void)[]} */
  #listeners = [];
  #otherTabs = new BroadcastChannel("taiyaku-entries");

  loaded = this.#load();

  constructor() {
    this.#otherTabs.addEventListener("message", async ({ data }) => {
      await this.loaded;
      this.#announce([this.#apply(data)]);
    });
  }

  /** @param {(change: Change) => void} listener */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  /**
   * The entries of a direction and of its reverse, oldest first.
   * @param {Entry["kind"]} kind
   * @param {LanguagePair} pair
   * @param {Iterable<Entry>} [among]
   */
  list(kind, { sourceLanguage, targetLanguage }, among = this.#all.values()) {
    const isOfPair = (/** @type {Entry} */ { from, to }) =>
      (from === sourceLanguage && to === targetLanguage) || (from === targetLanguage && to === sourceLanguage);
    return [...among].filter((entry) => entry.kind === kind && isOfPair(entry));
  }

  /**
   * The entries as a direction sees them. One made for the reverse serves too, unless this direction has its own.
   * @param {Entry["kind"]} kind
   * @param {LanguagePair} pair
   * @param {Entry[]} [among]
   * @returns {TextPair[]}
   */
  pairsFor(kind, pair, among) {
    const { sourceLanguage: from, targetLanguage: to } = pair;
    return this.list(kind, pair, among).flatMap((entry) => {
      if (entry.from === from) return [entry];
      const turned = entry.target ? { ...entry, from, to, source: entry.target, target: entry.source } : entry;
      return this.#all.has(idOf({ ...turned, from, to })) ? [] : [turned];
    });
  }

  /**
   * Removes entries and adds others. An added entry replaces any with the same source.
   * @param {Partial<Change>} change
   * @param {(fraction: number) => void} [onProgress]
   * @returns {Promise<Change>} What it did.
   */
  async change({ added = [], removed = [] }, onProgress = () => {}) {
    await this.loaded;
    const steps =
      added.length + removed.length <= WRITE_BATCH
        ? [{ added, removed }]
        : [
            ...[...batches(added, WRITE_BATCH)].map((added) => ({ added, removed: [] })),
            ...[...batches(removed, WRITE_BATCH)].map((removed) => ({ added: [], removed })),
          ];
    const done = [];
    for (const step of steps) {
      try {
        if (this.#database) await write(this.#database, step.removed, step.added);
      } catch {
        this.areSaved = false;
      }
      this.#otherTabs.postMessage(step);
      done.push(this.#apply(step));
      onProgress(done.length / steps.length);
    }
    return this.#announce(done);
  }

  async #load() {
    try {
      this.#database = await openDatabase();
      const stored = await readAll(this.#database);
      this.#apply({ added: stored.sort((a, b) => a.saved - b.saved), removed: [] });
    } catch {
      this.areSaved = false;
    }
  }

  /** @param {Change} change */
  #apply({ added, removed }) {
    const gone = [];
    for (const id of [...removed, ...added].map(idOf)) {
      const old = this.#all.get(id);
      if (old) gone.push(old);
      this.#all.delete(id);
    }
    for (const entry of added) this.#all.set(idOf(entry), entry);
    return { added, removed: gone };
  }

  /** @param {Change[]} steps */
  #announce(steps) {
    const change = { added: steps.flatMap(({ added }) => added), removed: steps.flatMap(({ removed }) => removed) };
    for (const listener of this.#listeners) listener(change);
    return change;
  }
}

export const entries = new Entries();

/**
 * @param {Entry["kind"]} kind
 * @param {LanguagePair} pair
 * @param {TextPair} texts
 * @returns {Entry}
 */
export function newEntry(kind, pair, { source, target }) {
  const [from, to] = [pair.sourceLanguage, pair.targetLanguage];
  const isUntranslated = kind === "glossary" && source.trim() === target.trim();
  return { kind, from, to, source: source.trim(), target: isUntranslated ? "" : target.trim(), saved: Date.now() };
}
