// The interface's words, in English or Japanese. An element remembers its key, so a switch of language redoes it.

import { byId, html } from "./dom.js";
import { icon } from "./icons.js";
import { settings } from "./settings.js";
import { align } from "./strings/align.js";
import { frame } from "./strings/frame.js";
import { memory } from "./strings/memory.js";
import { translate } from "./strings/translate.js";

const STRINGS = { ...frame, ...translate, ...align, ...memory };

/** @typedef {keyof typeof STRINGS} Key */
/** @typedef {Record<string, string | number>} Values What replaces each `{name}`. */

let language = (settings.get("language") || navigator.language).startsWith("ja") ? "ja" : "en";

/**
 * @param {string} key
 * @returns {key is Key}
 */
export const isKey = (key) => Object.hasOwn(STRINGS, key);

/**
 * @param {Key} key
 * @param {Values} [values]
 */
export function t(key, values = {}) {
  const template = STRINGS[key][language === "ja" ? 1 : 0] ?? key;
  return template.replace(/\{(\w+)\}/g, (_, name) => values[name]?.toLocaleString(language) ?? "");
}

/**
 * Sets an element's text.
 * @template {HTMLElement} T
 * @param {T} element
 * @param {Key} key
 * @param {Values} [values]
 */
export function say(element, key, values = {}) {
  Object.assign(element.dataset, { t: key, values: JSON.stringify(values) });
  const text = t(key, values);
  if (element.textContent !== text) element.textContent = text;
  return element;
}

/** @param {HTMLElement} element */
export function unsay(element) {
  element.removeAttribute("data-t");
  element.replaceChildren();
}

/**
 * @param {string} name
 * @param {Key} key What it does.
 * @param {(() => unknown) | undefined} onclick Without one, it submits its form.
 */
export function iconButton(name, key, onclick) {
  const attributes = { class: "round", type: onclick ? "button" : "submit", "data-label": key, onclick };
  return html("button", { ...attributes, "aria-label": t(key), title: t(key) }, icon(name));
}

/** @param {string} code */
export function languageName(code) {
  try {
    return new Intl.DisplayNames(language, { type: "language" }).of(code) ?? code;
  } catch {
    return code;
  }
}

/** @param {() => void} listener */
export function onLanguageSwitch(listener) {
  document.addEventListener("languageswitch", listener);
}

export function startWording() {
  byId("interface-language").addEventListener("click", () => {
    language = language === "ja" ? "en" : "ja";
    settings.set("language", language);
    applyWording();
    document.dispatchEvent(new Event("languageswitch"));
  });
  applyWording();
}

function applyWording() {
  document.documentElement.lang = language;
  const other = language === "ja" ? { lang: "en", textContent: "English" } : { lang: "ja", textContent: "日本語" };
  Object.assign(byId("interface-language"), other);

  for (const element of document.querySelectorAll("[data-t], [data-label], [data-placeholder]")) {
    if (!(element instanceof HTMLElement)) continue;
    const { t: key = "", values = "{}", label = "", placeholder = "" } = element.dataset;
    if (isKey(key)) element.textContent = t(key, JSON.parse(values));
    if (isKey(label)) element.setAttribute("aria-label", t(label));
    if (isKey(label) && element instanceof HTMLButtonElement) element.title = t(label);
    if (isKey(placeholder)) element.setAttribute("placeholder", t(placeholder));
  }
}
