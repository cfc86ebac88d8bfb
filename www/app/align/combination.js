// How the example-based engine put a translation together, with a colour for each example.

import { byId, fill, html, withSpans } from "../dom.js";
import { exampleItem } from "../example-item.js";
import { say } from "../wording.js";

/** @import { Translator, Word } from "../../taiyaku.js" */

const HUES = 5;

/**
 * @param {Translator} translator
 * @param {string} source
 * @param {AbortSignal} signal
 */
export async function showCombination(translator, source, signal) {
  byId("combination-card").hidden = !translator.engines.includes("example");
  if (byId("combination-card").hidden) return;
  const { sourceWords, renderings } = await translator.translateSentence(source, { engine: "example", signal });
  const [{ text, words, examples }] = renderings;

  /**
   * @param {string} sentence
   * @param {Word[]} itsWords
   * @param {"sourceWords" | "targetWords"} side
   */
  const coloured = (sentence, itsWords, side) =>
    withSpans(sentence, itsWords, (piece, _, at) => {
      const example = examples.findIndex((example) => example[side].includes(at));
      return example < 0 ? piece : html("span", { class: `piece hue-${example % HUES}` }, piece);
    });
  const forms = (/** @type {number[]} */ positions, /** @type {Word[]} */ all) =>
    positions.map((at) => all[at]?.form).join(" ");
  const items = examples.map((example, index) => {
    const item = exampleItem(example, translator);
    const used = `${forms(example.sourceWords, sourceWords)} → ${forms(example.targetWords, words) || "∅"}`;
    item.prepend(html("strong", { class: `hue-${index % HUES}` }, used));
    return item;
  });
  fill(
    byId("combination"),
    html(
      "p",
      { class: "decoded" },
      html("span", { lang: translator.sourceLanguage }, coloured(source, sourceWords, "sourceWords")),
      html("br"),
      html("span", { lang: translator.targetLanguage }, coloured(text, words, "targetWords")),
    ),
    items.length > 0 ? html("ul", { class: "examples" }, ...items) : say(html("p"), "noExampleUsed"),
  );
}
