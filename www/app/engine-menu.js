// A menu of the engines that a translator has.

import { fill, html } from "./dom.js";
import { say } from "./wording.js";

/** @import { Engine } from "../taiyaku.js" */

/**
 * Lists the engines, and selects the wanted one if it is among them or else the best.
 * @param {HTMLSelectElement} select
 * @param {Engine[]} engines Best first.
 * @param {string} wanted
 */
export function offerEngines(select, engines, wanted) {
  if (String([...select.options].map((option) => option.value)) !== String(engines)) {
    fill(select, ...engines.map((engine) => say(html("option", { value: engine }), `engine.${engine}`)));
  }
  const engine = engines.find((engine) => engine === wanted) ?? engines[0] ?? "phrase";
  select.value = engine;
  return engine;
}
