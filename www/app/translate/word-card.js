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
/** So much of the window stays well clear of the floating card. */
const UNCOVERED_SHARE = 0.42;

/**
 * The sentence that the cards are about.
 * @typedef {object} Subject
 * @property {Translator} translator
 * @property {string} source
 * @property {SentenceTranslation} result
 * @property {Choice[]} choices
 * @property {AbortSignal} signal
 */

/**
 * Brings the card into the window if less than a few lines of it can be seen where it is.
 * @param {number} clickHeight Where the word is, which the card must not cover.
 */
export function floatWordCard(clickHeight) {
  const isOutOfSight = byId("details").getBoundingClientRect().top > innerHeight - USEFUL_HEIGHT;
  byId("word-card").classList.toggle("floating", isOutOfSight);
  if (isOutOfSight) scrollBy(0, Math.max(0, clickHeight - UNCOVERED_SHARE * innerHeight));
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
export async function showWord(subject, place, onChoose) {
  const { translator, source, result, choices, signal } = subject;
  const [rendering] = result.renderings;
  const { phrase, lights } = counterparts(result, place);
  const linked = { source: litRun(lights.source), target: litRun(lights.target) };
  // The dictionary's headwords are Japanese, so the Japanese counterpart finds the entry that is meant here.
  const japanese = translator.sourceLanguage === "ja" ? "source" : "target";
  const side = isEmpty(linked[japanese]) ? place.side : japanese;
  const [text, words] = side === "source" ? [source, result.sourceWords] : [rendering.text, rendering.words];
  const entries = await translator.lookUp(text, words[linked[side].start]?.span.start ?? 0, side);

  // The glossary is always obeyed, so there is nothing to choose from.
  const isFixed = phrase?.origin === "glossary" || phrase?.origin === "protected";
  const [whole, alone] = await Promise.all(
    [phrase ?? linked, linked].map((it) => translator.alternatives(source, it.source)),
  );
  // A phrase that no table holds is narrowed to the word itself.
  const isNarrowed = !isFixed && phrase?.origin !== "chosen" && (whole?.length ?? 0) < 2 && (alone?.length ?? 0) > 1;
  const { source: range, target } = isNarrowed ? linked : (phrase ?? linked);
  const alternatives = isFixed ? [] : ((isNarrowed ? alone : whole) ?? []);
  if (signal.aborted) return;

  const current = textOf(rendering.text, rendering.words, target);
  /** @param {string} text */
  const chip = (text) => {
    const others = choices.filter(({ source }) => source.end <= range.start || range.end <= source.start);
    const onclick = () => onChoose([...others, { source: range, text }]);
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
      html("span", { lang: translator.sourceLanguage }, textOf(source, result.sourceWords, range) || "∅"),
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

/** @param {Span} run */
const isEmpty = ({ start, end }) => end <= start;

/**
 * From the first to the last of the words that are linked.
 * @param {Map<number, string>} lights
 * @returns {Span}
 */
function litRun(lights) {
  const lit = [...lights].filter(([, light]) => light === "lit").map(([word]) => word);
  return lit.length > 0 ? { start: Math.min(...lit), end: Math.max(...lit) + 1 } : { start: 0, end: 0 };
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
