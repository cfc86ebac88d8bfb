// Translates a text sentence by sentence: a quick draft of each first, then the better engine's result.

import { pause } from "../tasks.js";

/** @import { Choice, Engine, SentenceTranslation, Span, Translator } from "../../taiyaku.js" */

/**
 * A sentence of the text.
 * @typedef {object} Line
 * @property {string} source
 * @property {Span} span Where it is in the source text.
 * @property {string} before What stands before it in the translation.
 * @property {SentenceTranslation} [result]
 * @property {boolean} [isDraft]
 */

/**
 * @typedef {object} Listener
 * @property {(lines: Line[], after: string) => void} onLayout
 * @property {(index: number) => void} onResult
 * @property {(fraction: number) => void} onProgress
 */

/** The slower engine waits this many milliseconds, so that it is not in the way of the next keystroke's draft. */
const REFINE_DELAY = 40;
/** Results that are at hand are shown for this many milliseconds at a stretch. */
const TIME_SLICE = 6;
/** A draft takes about this share of a sentence's time. */
const DRAFT_SHARE = 0.15;
const CACHE_LIMIT = 5000;
/** Short text that is almost surely one sentence. */
const LONE_SENTENCE = /^[^.!?。．！？\n]{1,120}[.!?。．！？]?$/;

/** Results by sentence, so that an edit costs only the sentences that it touched. */
export class Results {
  /** @type {Map<string, SentenceTranslation>} */
  #machine = new Map();
  /** @type {Map<string, { result: SentenceTranslation, choices: Choice[] }>} */
  #adjusted = new Map();

  /** @param {string} source */
  get(source) {
    return this.#adjusted.get(source)?.result ?? this.#machine.get(source);
  }

  /**
   * @param {string} source
   * @param {SentenceTranslation} result
   */
  set(source, result) {
    if (this.#machine.size >= CACHE_LIMIT) this.#machine.clear();
    this.#machine.set(source, result);
  }

  /** @param {string} source */
  choicesFor(source) {
    return this.#adjusted.get(source)?.choices ?? [];
  }

  /**
   * Keeps a result that the user has picked or shaped.
   * @param {string} source
   * @param {SentenceTranslation} result
   * @param {Choice[]} choices
   */
  adjust(source, result, choices) {
    this.#adjusted.set(source, { result, choices });
  }

  /** Forgets all but what the user has adjusted. */
  expire() {
    this.#machine.clear();
  }

  clear() {
    this.#machine.clear();
    this.#adjusted.clear();
  }
}

/**
 * @param {{ translator: Translator, text: string, engine: Engine, results: Results, signal: AbortSignal }} job
 * @param {Listener} listener
 */
export async function translateText({ translator, text, engine, results, signal }, listener) {
  const splitting = translator.sentences(text, { signal });
  // Asked for before the split is known, a lone sentence is translated while the page paints the keystroke.
  const [lone, firstEngine] = [text.trim(), engine === "hybrid" ? "phrase" : engine];
  const isWanted = LONE_SENTENCE.test(lone) && !results.get(lone);
  const early = isWanted ? translator.translateSentence(lone, { engine: firstEngine, signal }) : undefined;
  // It may prove not to be needed. If it is, its failure is met where it is awaited.
  early?.catch(() => {});
  const { sentences, after } = await splitting;
  /** @type {Line[]} */
  const lines = sentences.map(({ span, before }) => ({ source: text.slice(span.start, span.end), span, before }));
  listener.onLayout(lines, after);

  /**
   * @param {Engine} using
   * @param {number} startShare
   * @param {number} endShare
   */
  async function pass(using, startShare, endShare) {
    let sliceStart = performance.now();
    for (const [index, line] of lines.entries()) {
      if (line.result && !line.isDraft) continue;
      const known = results.get(line.source);
      const asked = line.source === lone && using === firstEngine ? early : undefined;
      const result = known ?? (await (asked ?? translator.translateSentence(line.source, { engine: using, signal })));
      signal.throwIfAborted();
      Object.assign(line, { result, isDraft: !known && using !== engine });
      if (!known && !line.isDraft) results.set(line.source, result);
      listener.onResult(index);
      listener.onProgress(startShare + ((endShare - startShare) * (index + 1)) / lines.length);
      if (known && performance.now() - sliceStart > TIME_SLICE) {
        await pause();
        sliceStart = performance.now();
      }
    }
  }

  if (engine !== "hybrid") return pass(engine, 0, 1);
  await pass("phrase", 0, DRAFT_SHARE);
  if (lines.some((line) => line.isDraft)) await pause(REFINE_DELAY);
  await pass(engine, DRAFT_SHARE, 1);
}
