// The card about one word: its phrase, other translations of that phrase, and its dictionary entries.

import { byId, fill, html } from "../dom.js";
import { isKey, say } from "../wording.js";
import { counterparts } from "./place.js";

/** @import { Choice, DictionaryEntry, SentenceTranslation, Span, Translator, Word } from "../../taiyaku.js" */
/** @import { Place } from "./place.js" */

const ENTRIES_SHOWN = 3;
const SENSES_SHOWN = 4;
/** In pixels. */
const USEFUL_HEIGHT = 240;

/**
 * The sentence that the cards are about.
 * @typedef {object} Subject
 * @property {Translator} translator
 * @property {string} source
 * @property {SentenceTranslation} result
 * @property {Choice[]} choices
 * @property {AbortSignal} signal
 */

/** Brings the card into the window if less than a few lines of it can be seen where it is. */
export function floatWordCard() {
  const isOutOfSight = byId("details").getBoundingClientRect().top > innerHeight - USEFUL_HEIGHT;
  byId("word-card").classList.toggle("floating", isOutOfSight);
}

export function dockWordCard() {
  byId("word-card").classList.remove("floating");
}

export function showWordHint() {
  fill(byId("word-details"), say(html("p", { class: "aside" }), "wordHint"));
}

/**
 * @param {Subject} subject
 * @param {Place} place
 * @param {(choices: Choice[]) => unknown} onChoose
 */
export async function showWord({ translator, source, result, choices, signal }, place, onChoose) {
  const [rendering] = result.renderings;
  const { phrase, lights } = counterparts(result, place);
  // The dictionary's headwords are Japanese, so the Japanese counterpart finds the entry that is meant here.
  const japanese = translator.sourceLanguage === "ja" ? "source" : "target";
  const linked = [...lights[japanese]].filter(([, light]) => light === "lit").map(([word]) => word);
  const [side, word] = linked.length > 0 ? /** @type {const} */ ([japanese, Math.min(...linked)]) : [place.side, place.word];
  const [text, words] = side === "source" ? [source, result.sourceWords] : [rendering.text, rendering.words];
  const range = phrase?.source ?? (place.side === "source" ? { start: place.word, end: place.word + 1 } : undefined);
  // The glossary is always obeyed, so there is nothing to choose from.
  const isOpen = range && range.end > range.start && phrase?.origin !== "glossary" && phrase?.origin !== "protected";
  const [entries, alternatives] = await Promise.all([
    translator.lookUp(text, words[word]?.span.start ?? 0, side),
    isOpen ? translator.alternatives(source, range) : [],
  ]);
  if (signal.aborted) return;

  const current = phrase ? textOf(rendering.text, rendering.words, phrase.target) : "";
  /** @param {string} text */
  const chip = (text) => {
    const others = choices.filter(({ source }) => !range || source.end <= range.start || range.end <= source.start);
    const onclick = () => range && onChoose([...others, { source: range, text }]);
    const isCurrent = text.toLowerCase() === current.toLowerCase();
    return html(
      "button",
      { type: "button", lang: translator.targetLanguage, "aria-pressed": `${isCurrent}`, onclick },
      text,
    );
  };
  const undo = say(html("button", { type: "button", class: "quiet", onclick: () => onChoose([]) }), "undoChoices");
  fill(
    byId("word-details"),
    html(
      "p",
      { class: "phrase-pair" },
      html("span", { lang: translator.sourceLanguage }, (range && textOf(source, result.sourceWords, range)) || "∅"),
      " → ",
      html("span", { lang: translator.targetLanguage }, current || "∅"),
    ),
    phrase && say(html("p", { class: "aside" }), `origin.${phrase.origin}`),
    alternatives.length > 0 && say(html("h3"), "otherPhrases"),
    html("div", { class: "chips" }, ...alternatives.map(chip), choices.length > 0 && undo),
    entries.length > 0 && say(html("h3"), "dictionary"),
    ...entries.slice(0, ENTRIES_SHOWN).map(entryElement),
    entries.length > 0 && say(html("p", { class: "aside" }), "dictionaryCredit"),
  );
}

/**
 * @param {string} text
 * @param {Word[]} words
 * @param {Span} range
 */
function textOf(text, words, { start, end }) {
  return end > start ? text.slice(words[start]?.span.start, words[end - 1]?.span.end) : "";
}

/** @param {DictionaryEntry} entry */
function entryElement({ headword, reading, senses }) {
  const items = senses.slice(0, SENSES_SHOWN).map((sense) => {
    const key = `class.${sense.class}`;
    const wordClass = isKey(key) && say(html("i", { class: "aside" }), key);
    return html("li", {}, wordClass, wordClass && " ", html("span", { lang: "en" }, sense.glosses.join("; ")));
  });
  const shownReading = reading && reading !== headword && html("span", { class: "aside" }, ` ${reading}`);
  return html(
    "div",
    {},
    html("p", { class: "headword", lang: "ja" }, html("strong", {}, headword), shownReading),
    html("ol", { class: "senses" }, ...items),
  );
}
