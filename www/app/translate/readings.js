// Furigana or romaji for the Japanese side, on request.

import { byId, fill, html, withSpans } from "../dom.js";
import { Latest } from "../tasks.js";

/** @import { Reading, Translator } from "../../taiyaku.js" */

/** Of a longer text, only the sentence in hand is read. */
const WHOLE_TEXT_LIMIT = 500;
const AROUND_KANJI = /^(\P{sc=Han}*)(.*\p{sc=Han})(.*)$/u;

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
 * Puts the reading over the kanji only, not over the kana around them.
 * @param {string} word
 * @param {Reading} reading
 */
function furigana(word, { kana }) {
  const [, before = "", kanji, after = ""] = AROUND_KANJI.exec(word) ?? [];
  if (!kana || !kanji) return word;
  if (!kana.startsWith(before) || !kana.endsWith(after)) return html("ruby", {}, word, html("rt", {}, kana));
  const reading = kana.slice(before.length, kana.length - after.length);
  return html("span", {}, before, html("ruby", {}, kanji, html("rt", {}, reading)), after);
}

/**
 * @param {string} text
 * @param {Reading[]} readings
 */
function romaji(text, readings) {
  const joined = withSpans(text, readings, (_, reading) => ` ${reading.romaji}`).textContent ?? "";
  return joined.replace(/ +/g, " ").replace(/^ | (?=[.,?!)”])|(?<=[(“]) /gm, "");
}
