// The package's Translator, shaped like the web platform's. docs/javascript.md is its manual.

import { Connection } from "./connection.js";
import { copyOfPairs, languagesOf, modelOf, unlessAborted } from "./options.js";
import { Session } from "./session.js";

/** @import * as T from "./types.js" */
/** @import { Languages, Question } from "./worker.js" */

/** The longest text, in UTF-16 code units. */
const INPUT_QUOTA = 5_000_000;
/** The phrase engine is so quick that a message for each sentence would slow it. */
const QUICK_BATCH = 32;

/** Translates one direction. It fires `upgrade` when more of its model has come into use. */
export class Translator extends EventTarget {
  #languages;
  #session;
  #life = new AbortController();

  /**
   * Use `Translator.create`.
   * @private
   * @param {Languages} languages
   * @param {Session} session
   */
  constructor(languages, session) {
    super();
    if (!(session instanceof Session)) throw new TypeError("Illegal constructor. Use Translator.create");
    this.#languages = languages;
    this.#session = session;
    session.onUpgrade = () => this.dispatchEvent(new Event("upgrade"));
  }

  /**
   * Whether a direction can be translated, and whether that needs a download.
   * @param {T.LanguagePair & T.ModelOptions} options
   * @returns {Promise<T.Availability>}
   */
  static async availability(options) {
    return Connection.shared.call("availability", { ...languagesOf(options), ...modelOf(options) });
  }

  /**
   * The directions that a model translates.
   * @param {T.ModelOptions} [options]
   * @returns {Promise<T.LanguagePair[]>}
   */
  static async languagePairs(options = {}) {
    const directions = await Connection.shared.call("directions", modelOf(options));
    return directions.map(({ from, to }) => ({ sourceLanguage: from, targetLanguage: to }));
  }

  /**
   * Loads a direction's model.
   * @param {T.CreateOptions} options
   * @returns {Promise<Translator>}
   */
  static async create(options) {
    const languages = languagesOf(options);
    const { signal, progressive } = options;
    signal?.throwIfAborted();
    const session = new Session({ ...languages, ...modelOf(options) });
    const translator = new Translator(languages, session);
    signal?.addEventListener("abort", () => translator.#end(signal.reason), { once: true });

    const report = progressReporter(options.monitor, translator.#life.signal);
    session.onProgress = (all, first) => report(Math.min(progressive ? first : all, 0.99));
    try {
      const opening = translator.#whileAlive(session.open());
      queueMicrotask(() => report(0));
      await opening;
      if (!progressive) await translator.#whileAlive(session.loadRest());
      if (options.glossary) await translator.setGlossary(options.glossary);
      if (options.memory) await translator.addToMemory(options.memory);
    } catch (error) {
      translator.#end(error);
      throw error;
    }
    report(1);
    return translator;
  }

  get sourceLanguage() {
    return this.#languages.from;
  }

  get targetLanguage() {
    return this.#languages.to;
  }

  /** The engines that the loaded parts allow, best first. */
  get engines() {
    return [...this.#session.engines];
  }

  get inputQuota() {
    return INPUT_QUOTA;
  }

  /** @param {string} text */
  async measureInputUsage(text) {
    this.#life.signal.throwIfAborted();
    return String(text).length;
  }

  /**
   * Loads what a `progressive` translator still lacks. Translation goes on meanwhile. After a failure, call it again.
   * @returns {Promise<void>}
   */
  loadRest() {
    return this.#whileAlive(this.#session.loadRest());
  }

  /**
   * @param {string} text
   * @param {T.TranslateOptions & { format?: "text" | "html" | "subtitles", html?: boolean }} [options]
   * @returns {Promise<string>}
   */
  async translate(text, { format, html, ...options } = {}) {
    const kind = html ? "html" : (format ?? "text");
    if (kind !== "text") return this.#ask(options.signal, "translateDocument", checked(text), kind, settings(options));
    const isQuick = (options.engine ?? this.engines[0]) === "phrase";
    let translation = "";
    for await (const piece of this.#pieces(String(text), options, isQuick ? QUICK_BATCH : 1)) translation += piece;
    return translation;
  }

  /**
   * The translation, a sentence at a time.
   * @param {string} text
   * @param {T.TranslateOptions} [options]
   * @returns {ReadableStream<string>}
   */
  translateStreaming(text, options = {}) {
    this.#life.signal.throwIfAborted();
    options.signal?.throwIfAborted();
    const pieces = this.#pieces(String(text), options, 1);
    return new ReadableStream({
      async pull(controller) {
        const piece = await pieces.next();
        if (piece.done) controller.close();
        else controller.enqueue(piece.value);
      },
    });
  }

  /**
   * The translation with its evidence: words, links, phrases, features and examples.
   * @param {string} text
   * @param {T.TranslateOptions} [options]
   * @returns {Promise<T.Translation>}
   */
  async translateDetailed(text, options = {}) {
    const { sentences, after } = await this.sentences(text, options);
    /** @type {T.Translation} */
    const translation = { text: "", sentences: [] };
    for (const { span, before } of sentences) {
      const sentence = await this.translateSentence(String(text).slice(span.start, span.end), options);
      const start = translation.text.length + before.length;
      translation.text += before + sentence.renderings[0].text;
      translation.sentences.push({
        ...sentence,
        sourceSpan: span,
        targetSpan: { start, end: translation.text.length },
      });
    }
    translation.text += after;
    return translation;
  }

  /**
   * Cuts a text into sentences.
   * @param {string} text
   * @param {{ signal?: AbortSignal | undefined }} [options]
   * @returns {Promise<T.Layout>}
   */
  async sentences(text, { signal } = {}) {
    return this.#ask(signal, "sentences", checked(text));
  }

  /**
   * Translates one sentence, around any choices.
   * @param {string} sentence
   * @param {T.TranslateOptions & { choices?: T.Choice[] }} [options]
   * @returns {Promise<T.SentenceTranslation>}
   */
  async translateSentence(sentence, options = {}) {
    return this.#ask(options.signal, "translateSentence", checked(sentence), settings(options));
  }

  /**
   * Other translations of a run of a sentence's words, best first.
   * @param {string} sentence
   * @param {T.Span} words
   * @returns {Promise<string[]>}
   */
  async alternatives(sentence, words) {
    return this.#ask(undefined, "alternatives", checked(sentence), words.start, words.end);
  }

  /**
   * Aligns any sentence pair. With `tokenized`, the words are those between the spaces.
   * @param {string} source
   * @param {string} target
   * @param {{ signal?: AbortSignal, tokenized?: boolean, nbest?: number }} [options]
   * @returns {Promise<T.PairAnalysis>}
   */
  async align(source, target, { signal, tokenized = false, nbest = 20 } = {}) {
    return this.#ask(signal, "align", checked(source), checked(target), tokenized, nbest);
  }

  /**
   * The dictionary's entries for the word at an offset in a sentence of either language.
   * @param {string} sentence
   * @param {number} offset
   * @param {T.Side} [side]
   * @returns {Promise<T.DictionaryEntry[]>}
   */
  async lookUp(sentence, offset, side = "source") {
    return this.#ask(undefined, "lookUp", checked(sentence), offset, side === "target");
  }

  /**
   * How the words of a Japanese text are read.
   * @param {string} text
   * @param {T.Side} [side]
   * @returns {Promise<T.Reading[]>}
   */
  async readings(text, side = "source") {
    return this.#ask(undefined, "readings", checked(text), side === "target");
  }

  /**
   * The sentence pairs of the example base that are most like a sentence.
   * @param {string} sentence
   * @param {number} [count]
   * @returns {Promise<T.Example[]>}
   */
  async similarExamples(sentence, count = 5) {
    return this.#ask(undefined, "similarExamples", checked(sentence), count);
  }

  /**
   * Replaces the glossary.
   * @param {Iterable<T.TextPair>} terms
   */
  async setGlossary(terms) {
    await this.#whileAlive(this.#session.setGlossary(copyOfPairs(terms)));
  }

  /**
   * Adds to the translation memory. Of two pairs with one source, the later holds.
   * @param {Iterable<T.TextPair>} pairs
   */
  async addToMemory(pairs) {
    await this.#whileAlive(this.#session.addToMemory(copyOfPairs(pairs)));
  }

  async clearMemory() {
    await this.#whileAlive(this.#session.clearMemory());
  }

  /** Rejects all that is pending, and frees the model once no other translator uses it. */
  destroy() {
    this.#end(new DOMException("the translator was destroyed", "AbortError"));
  }

  /** @param {unknown} reason */
  #end(reason) {
    if (this.#life.signal.aborted) return;
    this.#life.abort(reason);
    this.#session.close();
  }

  /**
   * The worker gets a few sentences at a time, so an aborted text soon stops costing anything.
   * @param {string} text
   * @param {T.TranslateOptions} options
   * @param {number} batchSize
   * @returns {AsyncGenerator<string, void>}
   */
  async *#pieces(text, options, batchSize) {
    const { sentences, after } = await this.sentences(text, options);
    for (let start = 0; start < sentences.length; start += batchSize) {
      const batch = sentences.slice(start, start + batchSize);
      const sources = batch.map(({ span }) => text.slice(span.start, span.end));
      const targets = await this.#ask(options.signal, "translateSentences", sources, settings(options));
      yield batch.map(({ before }, at) => before + targets[at]).join("");
    }
    if (after) yield after;
  }

  /**
   * @param {AbortSignal | undefined} signal
   * @param {Question} question
   * @param {unknown[]} values
   */
  #ask(signal, question, ...values) {
    this.#life.signal.throwIfAborted();
    signal?.throwIfAborted();
    const answer = this.#whileAlive(this.#session.ask(question, ...values));
    return signal ? unlessAborted(answer, signal) : answer;
  }

  /**
   * @template Result
   * @param {Promise<Result>} work
   */
  #whileAlive(work) {
    return unlessAborted(work, this.#life.signal);
  }
}

/** @param {string} input */
function checked(input) {
  const text = String(input);
  if (text.length <= INPUT_QUOTA) return text;
  const message = `the text has ${text.length} characters, over the limit of ${INPUT_QUOTA}. Translate it in pieces`;
  throw new DOMException(message, "QuotaExceededError");
}

/** @param {T.TranslateOptions & { choices?: T.Choice[] }} options */
function settings({ engine, nbest = 1, weights = {}, choices = [] }) {
  return { engine, nbest, weights, choices };
}

/**
 * Makes the function that fires `downloadprogress`, whose `loaded` only ever grows.
 * @param {T.CreateOptions["monitor"]} monitor
 * @param {AbortSignal} life
 */
function progressReporter(monitor, life) {
  const target = Object.assign(new EventTarget(), { ondownloadprogress: /** @type {EventListener | null} */ (null) });
  target.addEventListener("downloadprogress", (event) => target.ondownloadprogress?.(event));
  monitor?.(target);
  let reported = -1;
  return (/** @type {number} */ loaded) => {
    if (loaded <= reported || life.aborted) return;
    reported = loaded;
    const progress = { loaded, total: 1, lengthComputable: true };
    // Node has no ProgressEvent.
    target.dispatchEvent(
      globalThis.ProgressEvent
        ? new ProgressEvent("downloadprogress", progress)
        : Object.assign(new Event("downloadprogress"), progress),
    );
  };
}
