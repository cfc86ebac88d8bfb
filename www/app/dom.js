// Small helpers for the document. Text only ever enters it as text nodes, so markup in it stays text.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} Attributes */

/**
 * The element with this id, which must be of this type.
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type]
 * @returns {T}
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (element instanceof (type ?? HTMLElement)) return /** @type {T} */ (element);
  throw new Error(`index.html has no fitting element #${id}`);
}

/**
 * Makes an HTML element. An attribute such as `onclick` whose value is a function becomes a listener.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * Makes an SVG element.
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Replaces an element's children, leaving out the absent ones.
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.filter((child) => typeof child === "string" || child instanceof Node));
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, String(value));
  }
  fill(element, ...children);
  return element;
}

/**
 * A text with some of its spans wrapped in elements.
 * @template {{ span: { start: number, end: number } }} Item
 * @param {string} text
 * @param {Item[]} items In the order of the text.
 * @param {(piece: string, item: Item, index: number) => Node | string} wrap
 */
export function withSpans(text, items, wrap) {
  const fragment = new DocumentFragment();
  let done = 0;
  for (const [index, item] of items.entries()) {
    const { start, end } = item.span;
    if (start > done) fragment.append(text.slice(done, start));
    // Words that were made from one character share its span.
    fragment.append(wrap(text.slice(Math.max(start, done), end), item, index));
    done = Math.max(done, end);
  }
  fragment.append(text.slice(done));
  return fragment;
}

/**
 * Lets a button open a hidden file input.
 * @param {string} buttonId
 * @param {string} inputId
 * @param {(files: [File, ...File[]]) => unknown} onChosen
 */
export function onFilesChosen(buttonId, inputId, onChosen) {
  const input = byId(inputId, HTMLInputElement);
  byId(buttonId).addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    const [first, ...others] = input.files ?? [];
    // So that choosing the same file again is a change too.
    input.value = "";
    if (first) onChosen([first, ...others]);
  });
}

/**
 * @param {Blob} contents
 * @param {string} name
 */
export function saveFile(contents, name) {
  const url = URL.createObjectURL(contents);
  html("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
