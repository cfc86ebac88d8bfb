// Finds and lights the words of the text area, by way of a hidden copy that wraps as it does.

import { byId, fill, html } from "../dom.js";

/** @import { Span } from "../../taiyaku.js" */

const LARGE_PASTE = 2000;

export class SourceBox {
  area = byId("source", HTMLTextAreaElement);
  #mirror = byId("source-mirror").appendChild(new Text());
  #marks = byId("source-marks");

  /** Call it whenever the text has changed. */
  sync() {
    fill(this.#marks);
    // After a large paste, the copy is laid out a frame later than the text area, so that neither takes long.
    if (this.area.value.length > this.#mirror.length + LARGE_PASTE)
      requestAnimationFrame(() => setTimeout(() => this.#copy()));
    else this.#copy();
  }

  #copy() {
    // A final line break takes no room unless something follows it.
    const text = `${this.area.value}\u200b`;
    if (this.#mirror.data !== text) this.#mirror.data = text;
  }

  /**
   * The offset of the character at a point of the window, if there is one.
   * @param {number} x
   * @param {number} y
   */
  offsetAt(x, y) {
    let [low, high] = [0, this.area.value.length];
    while (low < high) {
      const start = (low + high) >> 1;
      const box = this.#boxes({ start, end: start + 1 })[0];
      if (!box || y > box.bottom || (y >= box.top && x > box.right)) low = start + 1;
      else if (y < box.top || x < box.left) high = start;
      else return start;
    }
    return undefined;
  }

  /** @param {{ span: Span, className: string }[]} lights */
  light(lights) {
    if (lights.length === 0) return void fill(this.#marks);
    const origin = this.area.getBoundingClientRect();
    const marks = lights.flatMap(({ span, className }) =>
      Array.from(this.#boxes(span), ({ left, top, width, height }) => {
        const mark = html("div", { class: className });
        const place = { left: left - origin.left, top: top - origin.top, width, height };
        for (const [property, pixels] of Object.entries(place)) mark.style.setProperty(property, `${pixels}px`);
        return mark;
      }),
    );
    fill(this.#marks, ...marks);
  }

  /** @param {Span} span */
  #boxes({ start, end }) {
    const range = new Range();
    range.setStart(this.#mirror, Math.min(start, this.#mirror.length));
    range.setEnd(this.#mirror, Math.min(end, this.#mirror.length));
    return range.getClientRects();
  }
}
