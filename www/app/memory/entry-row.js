// One entry in the list, which turns into a form to edit it.

import { fill, html } from "../dom.js";
import { iconButton, languageName, say } from "../wording.js";

/** @import { Entry } from "./database.js" */
/** @import { Change } from "./entries.js" */

/**
 * @param {Entry} entry
 * @param {(change: Change) => unknown} onChange
 */
export function entryRow(entry, onChange) {
  const row = html("li");

  function display() {
    const target = entry.target
      ? html("span", { lang: entry.to }, entry.target)
      : say(html("span", { class: "aside" }), "doNotTranslate");
    const remove = iconButton("delete", "delete", () => onChange({ added: [], removed: [entry] }));
    const buttons = html("span", {}, iconButton("pen", "edit", edit), remove);
    fill(row, html("div", { class: "entry" }, html("span", { lang: entry.from }, entry.source), target, buttons));
  }

  function edit() {
    const source = field(entry.source, entry.from, true);
    const target = field(entry.target, entry.to, entry.kind === "memory");
    const cancel = () => {
      display();
      row.querySelector("button")?.focus();
    };
    /** @param {Event} event */
    const onsubmit = (event) => {
      event.preventDefault();
      const edited = { ...entry, source: source.value.trim(), target: target.value.trim(), saved: Date.now() };
      onChange({ added: [edited], removed: [entry] });
    };
    /** @param {KeyboardEvent} event */
    const onkeydown = (event) => event.key === "Escape" && !event.isComposing && cancel();
    const buttons = html("span", {}, iconButton("check", "save", undefined), iconButton("clear", "cancel", cancel));
    fill(row, html("form", { class: "entry", onsubmit, onkeydown }, source, target, buttons));
    target.focus();
  }

  display();
  return row;
}

/**
 * @param {string} value
 * @param {string} lang
 * @param {boolean} required
 */
function field(value, lang, required) {
  const attributes = { lang, required, pattern: ".*\\S.*", spellcheck: "false", "aria-label": languageName(lang) };
  // An input would silently drop line breaks.
  return value.includes("\n") ? html("textarea", attributes, value) : html("input", { ...attributes, value });
}
