// Starts loading the stored model of the last direction used, while the rest of the page loads.

import { Translator } from "../engine/translator.js";
import { settings } from "./settings.js";

const key = settings.get("direction");
const [sourceLanguage, targetLanguage] = key.split(" ");

// On a first visit, a wrong guess would hold up the download that is needed.
let early =
  sourceLanguage && targetLanguage && navigator.serviceWorker?.controller
    ? Translator.create({ sourceLanguage, targetLanguage, progressive: true }).catch(() => undefined)
    : undefined;

/** Call it once the page has a translator of its own, which has taken over the parts that this one loaded. */
export function endHeadStart() {
  early?.then((translator) => translator?.destroy());
  early = undefined;
}
