// The alignment page: it takes a sentence pair, or translates a sentence, and gathers what the figures show.

import { DirectionMenu } from "../direction.js";
import { byId } from "../dom.js";
import { offerEngines } from "../engine-menu.js";
import { messageOf } from "../notices.js";
import { settings, tabState } from "../settings.js";
import { Latest } from "../tasks.js";
import { completeTranslatorFor, languagePairs } from "../translators.js";
import { onLanguageSwitch } from "../wording.js";
import { startBitext } from "./bitext.js";
import { showCombination } from "./combination.js";
import { resetFeatures, showFeatures } from "./features.js";
import { addExportButtons } from "./figure.js";
import { parsePharaoh, project } from "./links.js";
import { drawAll, showStudy } from "./views.js";

/** @import { PairAnalysis, SentenceTranslation, Word } from "../../taiyaku.js" */
/** @import { Study } from "./views.js" */

const FIRST_SAMPLE = "昨日、友達と京都のお寺を見に行きました。";

const sourceField = byId("pair-source", HTMLTextAreaElement);
const targetField = byId("pair-target", HTMLTextAreaElement);
const tokenizedField = byId("pair-tokenized", HTMLInputElement);
const linksField = byId("file-links", HTMLInputElement);
const goldField = byId("gold-links", HTMLInputElement);
const engineMenu = byId("features-engine", HTMLSelectElement);
const direction = new DirectionMenu(byId("pair-direction", HTMLSelectElement), settings.get("direction"));
const latest = new Latest();

/** @type {Record<string, number>} The weights that the user has moved. */
let weights = {};
let isDecoding = false;
let hasSlidMeanwhile = false;

/** @param {URLSearchParams} parameters */
export function show(parameters) {
  const source = parameters.get("source");
  if (source !== null) {
    setPair({ source, target: parameters.get("target") ?? "", links: "", gold: "" }, false);
    direction.choose(parameters.get("direction") ?? "");
  } else if (sourceField.value) return drawAll();
  else
    sourceField.value =
      tabState
        .get("text")
        .trim()
        .split(/(?<=[。！？\n])|(?<=[.!?]) /)[0] || FIRST_SAMPLE;
  analyse();
}

/**
 * @param {import("./bitext.js").Row} row
 * @param {boolean} isTokenized
 */
function setPair({ source, target, links, gold }, isTokenized) {
  [sourceField.value, targetField.value, linksField.value, goldField.value] = [source, target, links, gold];
  tokenizedField.checked = isTokenized;
}

/** @param {unknown} error */
function showError(error) {
  latest.stop();
  byId("align-error").textContent = messageOf(error);
  byId("analysis").hidden = true;
}

/** @param {{ keepsWeights?: boolean }} [options] */
async function analyse({ keepsWeights = false } = {}) {
  const signal = latest.begin();
  const [source, target] = [sourceField.value.trim(), targetField.value.trim()];
  if (!keepsWeights) weights = {};
  byId("align-error").textContent = "";
  byId("analysis").ariaBusy = "true";
  try {
    const translator = await completeTranslatorFor(direction.resolve(await languagePairs(), source));
    const engine = offerEngines(engineMenu, translator.engines, engineMenu.value);
    const tokenized = target !== "" && tokenizedField.checked;
    // Japanese is translated from its usual, unspaced form.
    const input = tokenized && translator.sourceLanguage === "ja" ? source.replaceAll(" ", "") : source;
    const decoded = await translator.translateSentence(input, { engine, weights, signal });
    const [rendering] = decoded.renderings;
    if (!keepsWeights) resetFeatures(rendering, slide);
    showFeatures(rendering);
    Object.assign(byId("decoded"), { textContent: rendering.text, lang: translator.targetLanguage });
    if (!keepsWeights || !target) {
      const analysis = await translator.align(source, target || rendering.text, { tokenized, signal });
      showStudy(studyOf(analysis, [source, target || rendering.text], target ? undefined : decoded));
    }
    if (!keepsWeights) await showCombination(translator, input, signal);
  } catch (error) {
    if (signal.aborted) return;
    showError(error);
  }
  byId("analysis").ariaBusy = "false";
}

/**
 * Decodes again with a changed weight. While a slider is dragged, only its latest place is decoded.
 * @param {string} name
 * @param {number} weight
 */
async function slide(name, weight) {
  weights = { ...weights, [name]: weight };
  hasSlidMeanwhile = true;
  if (isDecoding) return;
  isDecoding = true;
  while (hasSlidMeanwhile) {
    hasSlidMeanwhile = false;
    await analyse({ keepsWeights: true });
  }
  isDecoding = false;
}

/**
 * @param {PairAnalysis} analysis
 * @param {[string, string]} texts
 * @param {SentenceTranslation | undefined} decoded The translation, where the pair is one.
 * @returns {Study}
 */
function studyOf(analysis, [source, target], decoded) {
  /** @type {(text: string, words: Word[]) => string[]} */
  const spelt = (text, words) => words.map(({ span, form }) => text.slice(span.start, span.end) || form);
  const words = { source: spelt(source, analysis.sourceWords), target: spelt(target, analysis.targetWords) };
  /** @type {Study} */
  const study = {
    words,
    layers: new Map([
      ["repaired", analysis.links],
      ["statistical", analysis.statistical],
    ]),
    phrasings: analysis.phrasings.map((phrasing) => ({ ...phrasing, words, links: analysis.links })),
    trees: analysis.trees,
  };
  if (decoded) {
    const [{ words: targetWords, links, phrases }] = decoded.renderings;
    const own = { source: decoded.sourceWords, target: targetWords };
    study.layers.set("used", project(links, own, { source: analysis.sourceWords, target: analysis.targetWords }));
    const ownWords = { source: spelt(source, own.source), target: spelt(target, own.target) };
    study.phrasings.unshift({ words: ownWords, links, blocks: phrases });
  }
  const lengths = { source: words.source.length, target: words.target.length };
  if (linksField.value.trim()) study.layers.set("file", parsePharaoh(linksField.value, lengths));
  if (goldField.value.trim()) study.layers.set("gold", parsePharaoh(goldField.value, lengths));
  return study;
}

addExportButtons();
startBitext((row) => {
  setPair(row, true);
  analyse();
}, showError);
byId("pair-form").addEventListener("submit", (event) => {
  event.preventDefault();
  analyse();
});
for (const field of [sourceField, targetField]) {
  field.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    field.form?.requestSubmit();
  });
}
engineMenu.addEventListener("change", () => analyse());
byId("reset-weights").addEventListener("click", () => analyse());
addEventListener("resize", drawAll);
onLanguageSwitch(drawAll);
