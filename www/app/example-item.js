// A real sentence pair as a list item, with its credit.

import { html } from "./dom.js";
import { say } from "./wording.js";

/** @import { Example, LanguagePair } from "../taiyaku.js" */

/**
 * @param {Example} example
 * @param {LanguagePair} pair
 */
export function exampleItem({ id, source, target }, pair) {
  const href = `https://tatoeba.org/sentences/show/${id}`;
  return html(
    "li",
    {},
    html("span", { lang: pair.sourceLanguage }, source),
    html("span", { lang: pair.targetLanguage, class: "gloss" }, target),
    id === null
      ? say(html("span", { class: "credit own" }), "yours")
      : html("a", { class: "credit", href, target: "_blank", rel: "noreferrer" }, `#${id}`),
  );
}
