// Sentences to try.

import { byId, fill, html } from "../dom.js";

/** @import { LanguagePair } from "../../taiyaku.js" */

/** @type {Record<string, string[]>} */
const SAMPLES = {
  ja: ["ホテルに一番近い駅はどこですか", "このカードで払えますか。", "昨日、友達と京都のお寺を見に行きました。"],
  en: ["What time does the last train leave?", "I think I left my umbrella in the taxi."],
};

/**
 * @param {LanguagePair[]} pairs
 * @param {(text: string, pair: LanguagePair) => void} onPick
 */
export function showSamples(pairs, onPick) {
  const buttons = pairs.flatMap((pair) =>
    (SAMPLES[pair.sourceLanguage] ?? []).map((text) =>
      html("button", { type: "button", lang: pair.sourceLanguage, onclick: () => onPick(text, pair) }, text),
    ),
  );
  fill(byId("samples"), ...buttons);
}
