// A menu of the model's directions, which can also tell the direction from a text's script.

import { fill } from "./dom.js";
import { keyOf } from "./translators.js";
import { languageName, onLanguageSwitch, t } from "./wording.js";

/** @import { LanguagePair } from "../taiyaku.js" */

/** So much of a text is enough to tell its script. */
const SAMPLE_LENGTH = 2000;

/** Scripts without spaces are counted by the character, and all others by the word. */
const UNSPACED = new Map([
  ["Jpan", /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/gu],
  ["Hans", /\p{sc=Han}/gu],
  ["Hant", /\p{sc=Han}/gu],
  ["Kore", /\p{sc=Hangul}/gu],
]);

export class DirectionMenu {
  #select;
  /** @type {LanguagePair[]} */
  #pairs = [];
  /** The direction last used, which holds while the script says nothing. */
  #usual;
  /** The direction that the user has set, or "" for detection. */
  #chosen = "";
  #isDetected = false;

  /**
   * @param {HTMLSelectElement} select
   * @param {string} usual
   */
  constructor(select, usual) {
    this.#select = select;
    this.#usual = usual || "ja en";
    select.addEventListener("change", () => {
      this.#chosen = select.value;
    });
    onLanguageSwitch(() => this.#draw());
    this.#draw();
  }

  /**
   * The direction for a text.
   * @param {LanguagePair[]} pairs Not empty.
   * @param {string} text
   */
  resolve(pairs, text) {
    const sample = text.slice(0, SAMPLE_LENGTH).replace(/https?:\/\/[!-~]+|<[^<>]*>/g, "");
    const rank = (/** @type {LanguagePair} */ pair) =>
      keyOf(pair) === this.#chosen
        ? Number.POSITIVE_INFINITY
        : evidenceFor(pair.sourceLanguage, sample) + (keyOf(pair) === this.#usual ? 0.5 : 0);
    const best = pairs.reduce((best, pair) => (rank(pair) > rank(best) ? pair : best));
    const isDetected = rank(best) >= 1 && !this.#chosen;
    if (pairs !== this.#pairs || keyOf(best) !== this.#usual || isDetected !== this.#isDetected) {
      [this.#pairs, this.#usual, this.#isDetected] = [pairs, keyOf(best), isDetected];
      this.#draw();
    }
    return best;
  }

  /**
   * Sets the direction, or with "" goes back to detecting it.
   * @param {string} key
   */
  choose(key) {
    this.#chosen = key;
    this.#draw();
  }

  /**
   * Turns to a direction, leaving detection on if the text agrees.
   * @param {LanguagePair} pair
   * @param {string} text
   */
  turnTo(pair, text) {
    const wasChosen = this.#chosen !== "";
    [this.#usual, this.#chosen] = [keyOf(pair), ""];
    const agrees = this.#pairs.length > 0 && keyOf(this.resolve(this.#pairs, text)) === keyOf(pair);
    this.choose(wasChosen || !agrees ? keyOf(pair) : "");
  }

  #draw() {
    const language = languageName(this.#usual.split(" ")[0] ?? "");
    const detect = new Option(this.#isDetected ? t("detected", { language }) : t("detect"), "");
    const sources = new Set(this.#pairs.map((pair) => pair.sourceLanguage));
    const label = (/** @type {LanguagePair} */ pair) =>
      sources.size < this.#pairs.length ? directionName(pair) : languageName(pair.sourceLanguage);
    fill(this.#select, detect, ...this.#pairs.map((pair) => new Option(label(pair), keyOf(pair))));
    this.#select.value = this.#pairs.some((pair) => keyOf(pair) === this.#chosen) ? this.#chosen : "";
  }
}

/** @param {LanguagePair} pair */
export function directionName(pair) {
  return `${languageName(pair.sourceLanguage)} → ${languageName(pair.targetLanguage)}`;
}

/**
 * How much of a text is in a language's script.
 * @param {string} language
 * @param {string} text
 */
function evidenceFor(language, text) {
  try {
    const script = new Intl.Locale(language).maximize().script ?? "Latn";
    return text.match(UNSPACED.get(script) ?? new RegExp(`\\p{sc=${script}}+`, "gu"))?.length ?? 0;
  } catch {
    return 0;
  }
}
