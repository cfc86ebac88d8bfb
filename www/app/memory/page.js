// My translations: the glossary and the memory, to add to, search, edit, import and export.

import { readPairs, writePairs } from "../../taiyaku.js";
import { directionName } from "../direction.js";
import { byId, fill, html, onFilesChosen, saveFile } from "../dom.js";
import { messageOf } from "../notices.js";
import { settings } from "../settings.js";
import { keyOf, languagePairs, translators } from "../translators.js";
import { languageName, onLanguageSwitch, say } from "../wording.js";
import { entries, newEntry } from "./entries.js";
import { entryRow } from "./entry-row.js";

/** @import { FileFormat, LanguagePair } from "../../taiyaku.js" */
/** @import { Key, Values } from "../wording.js" */
/** @import { Change } from "./entries.js" */

const PAGE_LENGTH = 50;
const SKIPPED_ROWS_SHOWN = 20;

const directionMenu = byId("entry-direction", HTMLSelectElement);
const source = byId("entry-source", HTMLInputElement);
const target = byId("entry-target", HTMLInputElement);
const keep = byId("entry-keep", HTMLInputElement);
const search = byId("entry-search", HTMLInputElement);
const report = byId("entry-report");

/** @type {"glossary" | "memory"} */
let kind = "glossary";
let shownLength = PAGE_LENGTH;
/** @type {LanguagePair[]} The entries stay within reach even if no model loads. */
let pairs = [{ sourceLanguage: "ja", targetLanguage: "en" }];

export async function show() {
  await entries.loaded;
  drawDirections();
  pairs = await languagePairs().catch(() => pairs);
  drawDirections();
}

function currentPair() {
  return pairs.reduce((found, pair) => (keyOf(pair) === directionMenu.value ? pair : found));
}

function drawDirections() {
  const wanted = directionMenu.value || settings.get("direction") || "ja en";
  fill(
    directionMenu,
    ...pairs.map((pair) => new Option(directionName(pair), keyOf(pair), false, keyOf(pair) === wanted)),
  );
  draw();
}

/** The entries that match the search, newest first. */
function found() {
  const query = search.value.trim().toLowerCase();
  const all = entries.list(kind, currentPair()).reverse();
  return query ? all.filter((entry) => `${entry.source}\n${entry.target}`.toLowerCase().includes(query)) : all;
}

function draw() {
  if (byId("memory-page").hidden) return;
  const pair = currentPair();
  byId("unsaved").hidden = entries.areSaved;
  say(byId("glossary-count"), "glossaryCount", { count: entries.list("glossary", pair).length });
  say(byId("memory-count"), "memoryCount", { count: entries.list("memory", pair).length });
  say(byId("kind-help"), `${kind}Help`);
  byId("entry-source-label").textContent = languageName(pair.sourceLanguage);
  byId("entry-target-label").textContent = languageName(pair.targetLanguage);
  [source.lang, target.lang] = [pair.sourceLanguage, pair.targetLanguage];
  byId("keep-option").hidden = kind !== "glossary";
  target.disabled = kind === "glossary" && keep.checked;

  const matches = found();
  const shown = matches.slice(0, shownLength);
  fill(byId("entries"), ...shown.map((entry) => entryRow(entry, changeFromList)));
  const nothing = search.value ? "noMatches" : "noEntries";
  say(byId("entries-shown"), shown.length > 0 ? "entriesShown" : nothing, {
    shown: shown.length,
    count: matches.length,
  });
  byId("more-entries").hidden = shown.length === matches.length;
  say(byId("delete-entries"), "deleteAll", { count: matches.length }).hidden = matches.length < 2;
}

/**
 * Makes a change, says so, and offers to take it back.
 * @param {Partial<Change>} change
 * @param {Key} key
 * @param {Values} [values]
 */
async function changeAndReport(change, key, values) {
  const bar = byId("import-progress", HTMLProgressElement);
  const { added, removed } = await entries.change(change, (fraction) => {
    Object.assign(bar, { value: fraction, hidden: fraction === 1 });
  });
  const onclick = async () => {
    fill(report);
    await entries.change({ removed: added });
    await entries.change({ added: removed });
    search.focus();
  };
  const undo = say(html("button", { type: "button", class: "quiet", onclick }), "undo");
  fill(report, say(html("span"), key, values), undo);
  return undo;
}

/**
 * The list is drawn anew, so the focus needs somewhere to go.
 * @param {Change} change
 */
async function changeFromList(change) {
  const key = change.added.length > 0 ? "entrySaved" : "deleted";
  (await changeAndReport(change, key, { count: change.removed.length })).focus();
}

/** @param {File} file */
async function importFile(file) {
  const [into, pair] = [kind, currentPair()];
  const { pairs: rows, skipped, notices } = await readPairs(file, { ...pair, glossary: into === "glossary" });
  const added = rows.map((row) => newEntry(into, pair, row));
  await changeAndReport({ added }, "imported", { count: added.length, file: file.name });
  report.append(...notices.map((notice) => html("p", { lang: "en" }, `${file.name}: ${notice}.`)));
  if (skipped.length === 0) return;
  const reasons = skipped.slice(0, SKIPPED_ROWS_SHOWN).map((row) => say(html("li"), "skippedRow", row));
  report.append(say(html("p"), "skipped", { count: skipped.length }), html("ul", {}, ...reasons));
}

async function exportFile() {
  const format = /** @type {FileFormat} */ (byId("export-format", HTMLSelectElement).value);
  const pair = currentPair();
  // Both directions' entries go into the one file. A term that is not translated stands on both sides.
  const rows = entries.list(kind, pair).map(({ from, source, target }) => {
    const other = target || source;
    return from === pair.sourceLanguage ? { source, target: other } : { source: other, target: source };
  });
  saveFile(
    await writePairs(rows, { ...pair, format }),
    `${kind}.${pair.sourceLanguage}-${pair.targetLanguage}.${format}`,
  );
}

/** @param {unknown} error */
function reportError(error) {
  fill(report, html("p", { class: "error", lang: "en" }, messageOf(error)));
}

function startAgain() {
  shownLength = PAGE_LENGTH;
  draw();
}

byId("kinds").addEventListener("change", (event) => {
  kind = /** @type {HTMLInputElement} */ (event.target).value === "memory" ? "memory" : "glossary";
  fill(report);
  startAgain();
});
byId("entry-form").addEventListener("submit", (event) => {
  event.preventDefault();
  const entry = newEntry(kind, currentPair(), { source: source.value, target: target.disabled ? "" : target.value });
  source.value = target.value = "";
  source.focus();
  changeAndReport({ added: [entry] }, "entrySaved");
});
byId("more-entries").addEventListener("click", () => {
  shownLength += PAGE_LENGTH;
  draw();
});
byId("delete-entries").addEventListener("click", () => changeFromList({ added: [], removed: found() }));
byId("export").addEventListener("click", () => exportFile().catch(reportError));
onFilesChosen("import", "import-file", ([file]) => importFile(file).catch(reportError));
search.addEventListener("input", startAgain);
directionMenu.addEventListener("change", startAgain);
keep.addEventListener("change", draw);
entries.onChange(draw);
translators.addEventListener("model", show);
onLanguageSwitch(drawDirections);
