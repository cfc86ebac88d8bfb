// Verified files, kept in the browser's Cache Storage.

import { download, verify } from "./download.js";

/** @import { Listing, OnProgress } from "./download.js" */

/** The shelf of model parts. Their names contain their hashes, so versions can stand side by side. */
export const MODEL_SHELF = "taiyaku-models";

/** @type {Record<string, string>} */
const MEDIA_TYPES = {
  css: "text/css",
  html: "text/html",
  js: "text/javascript",
  json: "application/json",
  md: "text/plain; charset=utf-8",
  png: "image/png",
  svg: "image/svg+xml",
  webmanifest: "application/manifest+json",
};

/** A named cache. Where storage is refused, a shelf holds nothing and every file is downloaded. */
export class Shelf {
  #cache;

  /** @param {Cache} [cache] */
  constructor(cache) {
    this.#cache = cache;
  }

  /** @param {string} name */
  static async open(name) {
    try {
      return new Shelf(await caches.open(name));
    } catch {
      return new Shelf();
    }
  }

  get isUsable() {
    return this.#cache !== undefined;
  }

  /** @param {URL} url */
  async has(url) {
    return (await this.#cache?.match(url).catch(() => undefined)) !== undefined;
  }

  /**
   * A file's verified bytes, from the shelf or else the network. `isKept` is true only once the write has finished.
   * @param {URL} url
   * @param {Listing} listing
   * @param {OnProgress} [onProgress]
   */
  async obtain(url, listing, onProgress = () => {}) {
    const release = this.#cache ? await lock(url.href) : undefined;
    try {
      const kept = await this.#read(url, listing);
      const bytes = kept ?? (await download(url, listing, onProgress));
      onProgress(bytes.length);
      return { bytes, isKept: kept !== undefined || (await this.#write(url, bytes)) };
    } finally {
      release?.();
    }
  }

  /**
   * @param {URL} url
   * @param {Listing} listing
   */
  async #read(url, listing) {
    try {
      const response = await this.#cache?.match(url);
      if (!response) return undefined;
      const bytes = new Uint8Array(await response.arrayBuffer());
      await verify(listing, bytes);
      return bytes;
    } catch {
      // A damaged copy would otherwise be served in answer to the download that is to replace it.
      await this.#cache?.delete(url).catch(() => {});
      return undefined;
    }
  }

  /**
   * @param {URL} url
   * @param {Uint8Array<ArrayBuffer>} bytes
   */
  async #write(url, bytes) {
    const type = MEDIA_TYPES[url.pathname.replace(/.*\./, "")] ?? "application/octet-stream";
    try {
      await this.#cache?.put(url, new Response(bytes, { headers: { "Content-Type": type } }));
      return this.isUsable;
    } catch {
      return false;
    }
  }
}

/**
 * Waits for a lock that all tabs and workers share, so that no two of them download the same file.
 * @param {string} name
 * @returns {Promise<(() => void) | undefined>} What releases it, where there are locks.
 */
export function lock(name) {
  return new Promise((granted) => {
    const holding = globalThis.navigator?.locks?.request(name, () => new Promise((done) => granted(() => done(null))));
    if (holding) holding.catch(() => granted(undefined));
    else granted(undefined);
  });
}
