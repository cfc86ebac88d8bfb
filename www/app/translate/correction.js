// The dialog in which the user corrects a sentence, for the translation memory.

import { byId } from "../dom.js";
import { entries, newEntry } from "../memory/entries.js";
import { toast } from "../notices.js";

/** @import { LanguagePair, TextPair } from "../../taiyaku.js" */

const dialog = byId("correction", HTMLDialogElement);
const target = byId("correction-target", HTMLTextAreaElement);
const form = byId("correction-form", HTMLFormElement);

/**
 * @param {LanguagePair} pair
 * @param {TextPair} sentence With its present translation.
 */
export function correct(pair, sentence) {
  Object.assign(byId("correction-source"), { textContent: sentence.source, lang: pair.sourceLanguage });
  Object.assign(target, { value: sentence.target, lang: pair.targetLanguage });
  form.onsubmit = async () => {
    if (!target.value.trim()) return;
    await entries.change({ added: [newEntry("memory", pair, { source: sentence.source, target: target.value })] });
    toast(entries.areSaved ? "corrected" : "unsaved");
  };
  dialog.showModal();
}

target.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing) return;
  event.preventDefault();
  form.requestSubmit();
});
byId("cancel-correction").addEventListener("click", () => dialog.close());
