// Helpers for work that takes time and may be overtaken.

/** Hands out signals, each of which aborts the one before. */
export class Latest {
  #controller = new AbortController();

  begin() {
    this.stop();
    this.#controller = new AbortController();
    return this.#controller.signal;
  }

  stop() {
    this.#controller.abort();
  }
}

/**
 * Lets the browser draw and take input.
 * @param {number} [milliseconds]
 * @returns {Promise<void>}
 */
export function pause(milliseconds = 0) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/**
 * @template T
 * @param {T[]} items
 * @param {number} size
 */
export function* batches(items, size) {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
