// Follows the pointer, the caret and the focus: lights counterparts, and keeps the two cards on the word in hand.

import { byId, fill } from "../dom.js";
import { showProblem } from "../notices.js";
import { Latest, pause } from "../tasks.js";
import { counterparts, isSamePlace } from "./place.js";
import { showSentence } from "./sentence-card.js";
import { dockWordCard, floatWordCard, showWord, showWordHint } from "./word-card.js";

/** @import { Choice, SentenceTranslation, Translator } from "../../taiyaku.js" */
/** @import { Line, Results } from "./job.js" */
/** @import { Output } from "./output.js" */
/** @import { Place } from "./place.js" */
/** @import { SourceBox } from "./source-box.js" */

/** The word card waits this many milliseconds for the pointer to rest. */
const DWELL = 200;
/** The sentence card decodes again, which would hold up a keystroke's draft. It waits for a real pause in typing. */
const TYPING_PAUSE = 600;
const CARET_KEYS = /^(Arrow|Home|End|Page)/;

export class Inspector {
  /** Called when the user has changed a sentence's result. */
  onAdjust = () => {};
  /** Called when another sentence comes in hand. */
  onSentence = () => {};

  #box;
  #output;
  #results;
  /** @type {Translator | undefined} */
  #translator;
  /** @type {Line[]} */
  #lines = [];
  #lineInHand = 0;
  /** @type {Place | undefined} A word that was clicked or focused. It holds the cards against hovering. */
  #pinned;
  /** @type {Place | undefined} */
  #hovered;
  #wordCard = new Latest();
  #sentenceCard = new Latest();

  /**
   * @param {SourceBox} box
   * @param {Output} output
   * @param {Results} results
   */
  constructor(box, output, results) {
    this.#box = box;
    this.#output = output;
    this.#results = results;
    const { area } = box;
    const atPoint = (/** @type {MouseEvent} */ event) => this.#placeAt(box.offsetAt(event.clientX, event.clientY));
    area.addEventListener("mousemove", (event) => this.#hover(atPoint(event)));
    area.addEventListener("click", (event) => this.#pin(atPoint(event)));
    area.addEventListener("keyup", ({ key, isComposing }) => {
      if (CARET_KEYS.test(key) && !isComposing) this.#pin(this.#placeAt(area.selectionStart));
    });
    output.element.addEventListener("mouseover", ({ target }) => this.#hover(output.placeOf(target)));
    output.element.addEventListener("click", ({ target, clientY }) => {
      this.#pin(output.placeOf(target));
      if (this.#pinned) floatWordCard(clientY);
    });
    byId("dock-word-card").addEventListener("click", () => this.#pin(undefined));
    output.element.addEventListener("focusin", ({ target }) => {
      if (target !== output.element) this.#pin(output.placeOf(target));
    });
    output.element.addEventListener("keydown", (event) => {
      if (event.key === "Enter") {
        event.preventDefault();
        byId("word-details").querySelector("button")?.focus();
      } else if (event.key === "Escape") this.#pin(undefined);
      else output.step(event);
    });
    for (const pane of [area, output.element]) pane.addEventListener("mouseleave", () => this.#hover(undefined));
    addEventListener("resize", () => this.#light());
  }

  get line() {
    return this.#lines[this.#lineInHand];
  }

  /** Lets go of the text, which is changing. */
  release() {
    this.#wordCard.stop();
    this.#sentenceCard.stop();
    this.#lines = [];
    this.#pinned = this.#hovered = undefined;
    this.#light();
    showWordHint();
    dockWordCard();
    // Its buttons belong to the old text until it is drawn again.
    byId("sentence-card").inert = true;
  }

  /**
   * @param {Translator} translator
   * @param {Line[]} lines
   */
  attach(translator, lines) {
    [this.#translator, this.#lines] = [translator, lines];
    this.#lineInHand = Math.max(0, this.#lineAt(this.#box.area.selectionStart));
  }

  /** Brings the cards up to date with the results. */
  refresh() {
    byId("details").hidden = this.#lines.length === 0;
    if (this.#lines.length === 0) fill(byId("renderings"));
    this.#light();
    this.#showSentence(TYPING_PAUSE);
    const place = this.#pinned ?? this.#hovered;
    if (place) this.#showWord(place, 0);
  }

  /** @param {number} offset */
  #lineAt(offset) {
    return this.#lines.findLastIndex(({ span }) => span.start <= offset);
  }

  /**
   * @param {number | undefined} offset
   * @returns {Place | undefined}
   */
  #placeAt(offset) {
    const line = this.#lineAt(offset ?? -1);
    const within = (offset ?? 0) - (this.#lines[line]?.span.start ?? 0);
    const word = this.#lines[line]?.result?.sourceWords.findIndex(
      ({ span }) => span.start <= within && within < span.end,
    );
    return word === undefined || word < 0 ? undefined : { line, side: "source", word };
  }

  /** @param {Place | undefined} place */
  #hover(place) {
    if (isSamePlace(place, this.#hovered)) return;
    this.#hovered = place;
    this.#light();
    if (this.#pinned) return;
    if (place) this.#showWord(place, DWELL);
    else this.#wordCard.stop();
  }

  /** @param {Place | undefined} place */
  #pin(place) {
    [this.#pinned, this.#hovered] = [place, undefined];
    this.#light();
    if (place) this.#showWord(place, 0);
    else dockWordCard();
  }

  #light() {
    const place = this.#hovered ?? this.#pinned;
    const { result, span: sentence = { start: 0 } } = this.#lines[place?.line ?? -1] ?? {};
    const lights = place && result ? counterparts(result, place).lights : { source: new Map(), target: new Map() };
    this.#output.light(place?.line ?? -1, lights.target);
    this.#box.light(
      [...lights.source].map(([word, className]) => {
        const { start = 0, end = 0 } = result?.sourceWords[word]?.span ?? {};
        return { span: { start: sentence.start + start, end: sentence.start + end }, className };
      }),
    );
  }

  /**
   * @param {Place} place
   * @param {number} delay
   */
  #showWord(place, delay) {
    return this.#draw(this.#wordCard, place.line, delay, async (subject) => {
      const drawing = showWord(subject, place, (choices) => this.#choose(place, choices));
      if (place.line !== this.#lineInHand) {
        this.#lineInHand = place.line;
        this.#showSentence(0);
        this.onSentence();
      }
      await drawing;
    });
  }

  /** @param {number} delay */
  #showSentence(delay) {
    const index = this.#lineInHand;
    return this.#draw(this.#sentenceCard, index, delay, (subject) =>
      showSentence(subject, (result) => {
        this.#pin(undefined);
        showWordHint();
        this.#adjust(index, result, subject.choices);
      }),
    );
  }

  /**
   * @param {Latest} card
   * @param {number} index
   * @param {number} delay
   * @param {(subject: import("./word-card.js").Subject) => Promise<void>} draw
   */
  async #draw(card, index, delay, draw) {
    const signal = card.begin();
    if (delay > 0) await pause(delay);
    const { source = "", result } = this.#lines[index] ?? {};
    if (signal.aborted || !result || !this.#translator) return;
    try {
      await draw({ translator: this.#translator, source, result, choices: this.#results.choicesFor(source), signal });
    } catch (error) {
      if (!signal.aborted) showProblem("translationFailed", error);
    }
  }

  /**
   * Translates a sentence again around the user's choices, and stays on the phrase that was chosen for.
   * @param {Place} place
   * @param {Choice[]} choices
   */
  #choose(place, choices) {
    const hadFocus = byId("word-card").contains(document.activeElement);
    return this.#draw(this.#wordCard, place.line, 0, async ({ translator, source, result, signal }) => {
      const chosen = await translator.translateSentence(source, { engine: result.engine, choices, signal });
      this.#adjust(place.line, chosen, choices);
      const word = (choices.at(-1) ?? counterparts(result, place).phrase)?.source.start ?? 0;
      this.#pinned = { line: place.line, side: "source", word };
      this.#light();
      await this.#showWord(this.#pinned, 0);
      this.#showSentence(0);
      const buttons = [...byId("word-details").querySelectorAll("button")];
      if (hadFocus) (buttons.find((button) => button.ariaPressed === "true") ?? buttons[0])?.focus();
    });
  }

  /**
   * @param {number} index
   * @param {SentenceTranslation} result
   * @param {Choice[]} choices
   */
  #adjust(index, result, choices) {
    const line = this.#lines[index];
    if (!line) return;
    this.#results.adjust(line.source, result, choices);
    Object.assign(line, { result, isDraft: false });
    this.#output.show(index, line);
    this.onAdjust();
  }
}
