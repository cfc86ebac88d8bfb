// Furigana or romaji for the Japanese side, on request.

import { byId, fill, html, withSpans } from "../dom.js";
import { Latest } from "../tasks.js";

/** @import { Reading, Translator } from "../../taiyaku.js" */

/** Of a longer text, only the sentence in hand is read. */
const WHOLE_TEXT_LIMIT = 500;
const KANJI = /\p{sc=Han}/u;

const latest = new Latest();

/**
 * @param {Translator} translator
 * @param {string} style "kana", "romaji" or "" for none.
 * @param {Record<"source" | "target", { whole: string, inHand: string }>} texts
 */
export async function showReadings(translator, style, texts) {
  const signal = latest.begin();
  const hasJapanese = [translator.sourceLanguage, translator.targetLanguage].includes("ja");
  const side = translator.sourceLanguage === "ja" ? "source" : "target";
  const { whole, inHand } = texts[side];
  const text = (whole.length <= WHOLE_TEXT_LIMIT ? whole : inHand).trim();
  const readings = hasJapanese && style && text ? await translator.readings(text, side) : undefined;
  if (signal.aborted) return;

  byId("readings-option").hidden = !hasJapanese;
  for (const shown of ["source", "target"]) byId(`${shown}-reading`).hidden = !readings || shown !== side;
  if (!readings) return;
  const element = byId(`${side}-reading`);
  element.classList.toggle("romaji", style === "romaji");
  fill(element, style === "romaji" ? romaji(text, readings) : withSpans(text, readings, furigana));
}

/**
 * Puts the reading over the kanji only, not over the kana that end the word.
 * @param {string} word
 * @param {Reading} reading
 */
function furigana(word, { kana }) {
  if (!kana || !KANJI.test(word)) return word;
  let ending = 0;
  while (ending < kana.length - 1 && word.at(-1 - ending) === kana.at(-1 - ending)) ending++;
  const ruby = html(
    "ruby",
    {},
    word.slice(0, word.length - ending),
    html("rt", {}, kana.slice(0, kana.length - ending)),
  );
  return html("span", {}, ruby, word.slice(word.length - ending));
}

/**
 * @param {string} text
 * @param {Reading[]} readings
 */
function romaji(text, readings) {
  const joined = withSpans(text, readings, (_, reading) => ` ${reading.romaji}`).textContent ?? "";
  return joined.replace(/ +/g, " ").replace(/^ | (?=[.,?!)”])|(?<=[(“]) /gm, "");
}
