// The translation on the page: an element for each sentence, and in it one for each word.

import { byId, fill, html, withSpans } from "../dom.js";
import { say } from "../wording.js";
import { positions } from "./place.js";

/** @import { Origin, SentenceTranslation } from "../../taiyaku.js" */
/** @import { Line } from "./job.js" */
/** @import { Place } from "./place.js" */

/**
 * @typedef {object} Slot
 * @property {HTMLElement} element
 * @property {string} source The sentence that it shows, or showed before the last edit.
 * @property {HTMLElement} [divider] Starts a new block before it, and holds the white space that the block replaces.
 * @property {string} [before]
 * @property {SentenceTranslation} [result]
 */

/** @type {Partial<Record<Origin, string>>} */
const MARKS = { unknown: "unknown", transliteration: "guessed", dictionary: "guessed", glossary: "own", memory: "own" };
const REMARKS = /** @type {const} */ (["unknown", "guessed", "own", "doubtful"]);
/** A sentence that is more likely poor than good carries a warning. */
const LOW_CONFIDENCE = 0.5;
/**
 * The browser lays a whole block out again when a word of it changes. So a block ends at the first line break after
 * so many sentences, or without one after so many.
 */
const BLOCK = { usual: 12, longest: 40 };

export class Output {
  element = byId("translation");
  /** @type {Slot[]} */
  #slots = [];
  #after = this.element.appendChild(new Text());

  /**
   * Keeps the sentences before and after an edit, and the edited one until its new result comes.
   * @param {Line[]} lines
   * @param {string} after
   */
  layOut(lines, after) {
    const slots = this.#slots;
    const shorter = Math.min(slots.length, lines.length);
    let [head, tail] = [0, 0];
    while (head < shorter && slots[head]?.source === lines[head]?.source) head++;
    while (head + tail < shorter && slots.at(-1 - tail)?.source === lines.at(-1 - tail)?.source) tail++;
    if (head + tail < shorter) head++;

    const added = lines.slice(head, lines.length - tail).map(({ source }) => ({ element: html("span"), source }));
    for (const { element, divider } of slots.slice(head, slots.length - tail)) {
      element.remove();
      divider?.remove();
    }
    this.#slots = [...slots.slice(0, head), ...added, ...slots.slice(slots.length - tail)];

    const fragment = new DocumentFragment();
    for (const { element } of added) fragment.append(element);
    const next = slots[slots.length - tail];
    (next?.divider ?? next?.element ?? this.#after).before(fragment);
    this.#after.data = after;
    this.#divide(lines);
  }

  /**
   * A block that has begun stays while it is long enough, so that an edit moves no other.
   * @param {Line[]} lines
   */
  #divide(lines) {
    let length = 0;
    for (const [index, slot] of this.#slots.entries()) {
      const breaksLine = lines[index]?.before.includes("\n");
      const opens = length >= (breaksLine || slot.divider ? BLOCK.usual : BLOCK.longest);
      length = opens ? 1 : length + 1;
      if (opens === (slot.divider !== undefined)) continue;
      slot.divider?.remove();
      slot.divider = opens ? this.element.insertBefore(html("div", { class: "divider" }), slot.element) : undefined;
      slot.before = undefined;
    }
  }

  /**
   * @param {number} index
   * @param {Line} line
   */
  show(index, { source, before, result, isDraft }) {
    const slot = this.#slots[index];
    if (!slot || !result) return;
    const isDoubtful = !isDraft && (result.confidence ?? 1) < LOW_CONFIDENCE;
    slot.element.classList.toggle("draft", isDraft === true);
    slot.element.classList.toggle("doubtful", isDoubtful);
    if (slot.result === result && slot.before === before) return;

    const focused = this.placeOf(document.activeElement);
    const [{ text, words, phrases }] = result.renderings;
    const marks = new Map(phrases.flatMap(({ target, origin }) => positions(target).map((at) => [at, MARKS[origin]])));
    const wrap = (/** @type {string} */ piece, /** @type {unknown} */ _, /** @type {number} */ at) =>
      html("span", { class: `word ${marks.get(at) ?? ""}`.trim() }, piece);
    const replaced = slot.divider ? (/^[^\n]*\n|^ */.exec(before)?.[0] ?? "") : "";
    if (slot.divider) fill(slot.divider, replaced);
    fill(slot.element, before.slice(replaced.length), withSpans(text, words, wrap));
    Object.assign(slot, { source, before, result });
    if (focused?.line === index) this.focus({ ...focused, word: Math.min(focused.word, words.length - 1) });
  }

  /** Explains the marks that are in use. */
  remark() {
    const used = REMARKS.filter((mark) => this.element.querySelector(`.${mark}`));
    fill(byId("remarks"), ...used.map((mark) => say(html("li", { class: mark }), `mark.${mark}`)));
  }

  /**
   * @param {EventTarget | null} target
   * @returns {Place | undefined}
   */
  placeOf(target) {
    if (!(target instanceof HTMLElement && target.classList.contains("word") && target.parentElement)) return undefined;
    const line = this.#slots.findIndex(({ element }) => element === target.parentElement);
    return { line, side: "target", word: [...target.parentElement.children].indexOf(target) };
  }

  /**
   * @param {number} line
   * @param {Map<number, string>} lights The class for each word.
   */
  light(line, lights) {
    for (const word of this.element.querySelectorAll(".lit, .in-phrase")) word.classList.remove("lit", "in-phrase");
    for (const [word, className] of lights) this.#slots[line]?.element.children[word]?.classList.add(className);
  }

  /** @param {Place} place */
  focus({ line, word }) {
    focusWord(this.#slots[line]?.element.children[word] ?? this.element);
  }

  /**
   * Moves the focus from word to word by the arrow keys, Home and End.
   * @param {KeyboardEvent} event
   */
  step(event) {
    const words = [...this.element.querySelectorAll(".word:not(:empty)")];
    const now = words.indexOf(/** @type {Element} */ (event.target));
    /** @type {Record<string, number>} */
    const moves = { ArrowRight: now + 1, ArrowLeft: Math.max(now - 1, 0), Home: 0, End: words.length - 1 };
    const next = words[moves[event.key] ?? -1];
    if (!next || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    focusWord(next);
  }
}

/**
 * Words are no tab stops, or a long text would have thousands.
 * @param {Element} word
 */
function focusWord(word) {
  if (!(word instanceof HTMLElement)) return;
  if (!word.hasAttribute("tabindex")) word.tabIndex = -1;
  word.focus();
}
