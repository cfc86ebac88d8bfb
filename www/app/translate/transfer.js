// Text in and out of the page: the clipboard, links and files.

import { readText } from "../../taiyaku.js";
import { byId, onFilesChosen, saveFile } from "../dom.js";
import { showProblem, toast } from "../notices.js";
import { completeTranslatorFor, keyOf } from "../translators.js";

/** @import { LanguagePair } from "../../taiyaku.js" */
/** @import { Key } from "../wording.js" */

/**
 * @typedef {object} Desk What the buttons need of the page.
 * @property {() => { source: string, translation: string, pair: LanguagePair }} contents
 * @property {(text: string) => void} setSource
 * @property {(text: string) => Promise<LanguagePair>} pairFor
 */

/** Files whose structure must survive are translated whole and saved, without passing through the text box. */
const DOCUMENTS = /** @type {const} */ ([
  [/\.html?$/i, "html"],
  [/\.(srt|vtt)$/i, "subtitles"],
]);

/** @param {Desk} desk */
export function startTransfers(desk) {
  let fileName = "translation.txt";
  const nameFor = (/** @type {string} */ name, /** @type {LanguagePair} */ pair) =>
    name.replace(/(\.[^.]*)?$/, `.${pair.targetLanguage}$1`);

  /** @param {File} file */
  async function open(file) {
    const text = await readText(file);
    const format = DOCUMENTS.find(([pattern]) => pattern.test(file.name))?.[1];
    if (!format) {
      fileName = file.name;
      return desk.setSource(text);
    }
    toast("translatingFile", { file: file.name });
    const pair = await desk.pairFor(text);
    const translation = await (await completeTranslatorFor(pair)).translate(text, { format });
    saveFile(new Blob([translation]), nameFor(file.name, pair));
  }

  onFilesChosen("open", "open-file", ([file]) => open(file).catch((error) => showProblem("fileFailed", error)));
  byId("save").addEventListener("click", () => {
    const { translation, pair } = desk.contents();
    saveFile(new Blob([translation], { type: "text/plain" }), nameFor(fileName, pair));
  });
  byId("copy").addEventListener("click", () => copy(desk.contents().translation, "copied"));
  byId("share").addEventListener("click", () => {
    const { source, pair } = desk.contents();
    // Browsers do not send the fragment to the server.
    const fragment = `#translate?${new URLSearchParams({ direction: keyOf(pair), text: source })}`;
    copy(new URL(fragment, location.href).href, "linkCopied");
  });
}

/**
 * @param {string} text
 * @param {Key} done
 */
async function copy(text, done) {
  try {
    await navigator.clipboard.writeText(text);
    toast(done);
  } catch {
    toast("copyRefused");
  }
}
