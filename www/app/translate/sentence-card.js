// The card about one sentence: its other renderings, and the real sentences that are like it.

import { byId, fill, html } from "../dom.js";
import { exampleItem } from "../example-item.js";
import { keyOf } from "../translators.js";

/** @import { Rendering, SentenceTranslation } from "../../taiyaku.js" */
/** @import { Subject } from "./word-card.js" */

const RENDERINGS_SHOWN = 5;
const EXAMPLES_SHOWN = 4;

/**
 * @param {Subject} subject
 * @param {(result: SentenceTranslation) => unknown} onPick
 */
export async function showSentence({ translator, source, result, choices, signal }, onPick) {
  const options = { engine: result.engine, nbest: RENDERINGS_SHOWN, choices, signal };
  const { renderings } = await translator.translateSentence(source, options);
  const similar = await translator.similarExamples(source, EXAMPLES_SHOWN);
  if (signal.aborted) return;

  const [current] = result.renderings;
  /** @param {Rendering} rendering */
  const button = (rendering) => {
    /** @param {Event} event */
    const onclick = ({ currentTarget }) => {
      for (const other of byId("renderings").children) other.ariaPressed = `${other === currentTarget}`;
      onPick({ ...result, renderings: [rendering] });
    };
    const attributes = { type: "button", lang: translator.targetLanguage, onclick };
    return html("button", { ...attributes, "aria-pressed": `${rendering.text === current.text}` }, rendering.text);
  };
  fill(byId("renderings"), ...renderings.map(button));

  const examples = new Map([...current.examples, ...similar].map((example) => [example.source, example]));
  const shown = [...examples.values()].slice(0, EXAMPLES_SHOWN);
  fill(byId("similar"), ...shown.map((example) => exampleItem(example, translator)));
  byId("similar-section").hidden = shown.length === 0;
  byId("sentence-card").inert = false;
  const parameters = new URLSearchParams({ source, direction: keyOf(translator) });
  byId("explain", HTMLAnchorElement).href = `#align?${parameters}`;
}
