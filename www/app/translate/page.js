// The translate page: it turns what is typed into a running job, and keeps the controls in step with it.

import { DirectionMenu } from "../direction.js";
import { byId } from "../dom.js";
import { offerEngines } from "../engine-menu.js";
import { clearProblem, showProblem } from "../notices.js";
import { settings, tabState } from "../settings.js";
import { Latest } from "../tasks.js";
import { isLoading, keyOf, languagePairs, translatorFor, translators } from "../translators.js";
import { languageName, onLanguageSwitch, say, unsay } from "../wording.js";
import { correct } from "./correction.js";
import { Inspector } from "./inspector.js";
import { Results, translateText } from "./job.js";
import { Output } from "./output.js";
import { showReadings } from "./readings.js";
import { showSamples } from "./samples.js";
import { SourceBox } from "./source-box.js";
import { speakButton } from "./speech.js";
import { startTransfers } from "./transfer.js";

/** @import { LanguagePair, Translator } from "../../taiyaku.js" */

/** From this length on, the text is set smaller and has a progress bar. */
const LONG_TEXT = 200;

const box = new SourceBox();
const output = new Output();
const results = new Results();
const inspector = new Inspector(box, output, results);
const direction = new DirectionMenu(byId("direction", HTMLSelectElement), settings.get("direction"));
const engineMenu = byId("engine", HTMLSelectElement);
const readingsMenu = byId("readings", HTMLSelectElement);
const progress = byId("work-progress", HTMLProgressElement);
const job = new Latest();

/** @type {LanguagePair[]} */
let pairs = [];
/** @type {LanguagePair} */
let pair = { sourceLanguage: "ja", targetLanguage: "en" };
/** @type {Translator | undefined} */
let translator;
let isComposing = false;
let isStopped = false;

const translation = () => output.element.textContent ?? "";
const speakButtons = [
  speakButton("speak-source", () => ({ text: box.area.value, language: pair.sourceLanguage })),
  speakButton("speak-target", () => ({ text: translation(), language: pair.targetLanguage })),
];

/** @param {URLSearchParams} parameters */
export function show(parameters) {
  const shared = parameters.get("text");
  if (shared !== null) box.area.value = shared;
  if (shared !== null) direction.choose(parameters.get("direction") ?? "");
  onEdit();
}

/** @param {string} text */
function setSource(text) {
  box.area.value = text;
  onEdit();
}

function onEdit() {
  const text = box.area.value;
  box.sync();
  inspector.release();
  tabState.set("text", text);
  byId("translate-page").classList.toggle("long", text.length > LONG_TEXT);
  byId("source-length").textContent = text ? text.length.toLocaleString() : "";
  byId("welcome").hidden = text !== "" || !byId("samples").hasChildNodes();
  byId("clear", HTMLButtonElement).disabled = text === "";
  if (isComposing) job.stop();
  else run();
}

async function run() {
  if (byId("translate-page").hidden || isComposing) return;
  const signal = job.begin();
  const text = box.area.value;
  const isLong = text.length > LONG_TEXT;
  let failure = /** @type {"modelFailed" | "translationFailed"} */ ("modelFailed");
  setBusy(true, isLong);
  try {
    setPair(await pairFor(text));
    const loaded = await translatorFor(pair);
    signal.throwIfAborted();
    if (loaded !== translator) results.clear();
    translator = loaded;
    failure = "translationFailed";
    clearProblem("modelFailed", "translationFailed");
    const engine = offerEngines(engineMenu, loaded.engines, settings.get("engine"));
    /** @type {import("./job.js").Line[]} */
    let lines = [];
    await translateText(
      { translator: loaded, text, engine, results, signal },
      {
        onLayout(laidOut, after) {
          lines = laidOut;
          output.layOut(lines, after);
          inspector.attach(loaded, lines);
        },
        onResult: (index) => lines[index] && output.show(index, lines[index]),
        onProgress(fraction) {
          progress.value = fraction;
        },
      },
    );
  } catch (error) {
    if (signal.aborted) return;
    // What is there is the translation of some other text.
    output.layOut([], "");
    inspector.release();
    showProblem(failure, error, run);
  }
  if (!signal.aborted) finish();
}

function finish() {
  setBusy(false, false);
  inspector.refresh();
  describe();
}

/**
 * @param {boolean} isBusy
 * @param {boolean} showsProgress
 */
function setBusy(isBusy, showsProgress) {
  isStopped = false;
  output.element.ariaBusy = `${isBusy}`;
  byId("work").hidden = !showsProgress;
  progress.removeAttribute("value");
  say(byId("cancel"), "cancel");
}

/** @param {string} text */
async function pairFor(text) {
  const offered = await languagePairs();
  if (offered !== pairs) {
    pairs = offered;
    showSamples(pairs, (sample, itsPair) => {
      direction.turnTo(itsPair, sample);
      setSource(sample);
      output.element.focus();
    });
    byId("welcome").hidden = box.area.value !== "" || !byId("samples").hasChildNodes();
    byId("strengths").hidden = !pairs.some((pair) => keyOf(pair) === "ja en");
  }
  return direction.resolve(pairs, text);
}

/** @param {LanguagePair} next */
function setPair(next) {
  if (keyOf(next) !== keyOf(pair)) output.layOut([], "");
  if (keyOf(next) !== settings.get("direction")) settings.set("direction", keyOf(next));
  pair = next;
  box.area.lang = byId("source-mirror").lang = pair.sourceLanguage;
  output.element.lang = pair.targetLanguage;
  byId("target-language").textContent = languageName(pair.targetLanguage);
  byId("swap", HTMLButtonElement).disabled = !reversePair();
}

function reversePair() {
  return pairs.find((other) => keyOf(other) === `${pair.targetLanguage} ${pair.sourceLanguage}`);
}

/** Updates all that depends on the finished translation. */
function describe() {
  const text = translation();
  output.remark();
  for (const id of ["correct", "copy", "save", "share"]) byId(id, HTMLButtonElement).disabled = !text.trim();
  for (const update of speakButtons) update();
  if (!translator) return;
  const lacksExamples = !translator.engines.includes("example") && !byId("strengths").hidden;
  if (isLoading(pair)) say(byId("missing"), "improving");
  else if (lacksExamples) say(byId("missing"), "noExamples");
  else unsay(byId("missing"));
  const { source = "", result } = inspector.line ?? {};
  showReadings(translator, readingsMenu.value, {
    source: { whole: box.area.value, inHand: source },
    target: { whole: text, inHand: result?.renderings[0].text ?? "" },
  }).catch((error) => showProblem("translationFailed", error));
}

/** @param {() => void} forget */
function redoAfter(forget) {
  return () => {
    forget();
    if (!isStopped) run();
  };
}

box.area.value ||= tabState.get("text");
readingsMenu.value = settings.get("readings");
inspector.onAdjust = inspector.onSentence = describe;
startTransfers({ contents: () => ({ source: box.area.value, translation: translation(), pair }), setSource, pairFor });

box.area.addEventListener("input", onEdit);
box.area.addEventListener("compositionstart", () => {
  isComposing = true;
});
box.area.addEventListener("compositionend", () => {
  isComposing = false;
  onEdit();
});
byId("direction").addEventListener("change", onEdit);
byId("swap").addEventListener("click", () => {
  const text = translation() || box.area.value;
  direction.turnTo(reversePair() ?? pair, text);
  setSource(text);
});
byId("clear").addEventListener("click", () => {
  setSource("");
  box.area.focus();
});
byId("cancel").addEventListener("click", () => {
  if (isStopped) return void run();
  job.stop();
  isStopped = true;
  output.element.ariaBusy = "false";
  progress.value ||= 0;
  say(byId("cancel"), "resume");
  inspector.refresh();
  describe();
});
byId("correct").addEventListener("click", () => {
  const { source = "", result } = inspector.line ?? {};
  if (result) correct(pair, { source, target: result.renderings[0].text });
});
engineMenu.addEventListener("change", () => {
  settings.set("engine", engineMenu.value);
  results.clear();
  onEdit();
});
readingsMenu.addEventListener("change", () => {
  settings.set("readings", readingsMenu.value);
  describe();
});
translators.addEventListener(
  "upgrade",
  redoAfter(() => results.expire()),
);
translators.addEventListener(
  "entries",
  redoAfter(() => results.clear()),
);
translators.addEventListener(
  "model",
  redoAfter(() => results.clear()),
);
translators.addEventListener("settled", describe);
onLanguageSwitch(() => setPair(pair));
describe();
