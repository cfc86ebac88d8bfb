// A model folder as the worker sees it: its manifest, and the parts that have reached wasm memory.

import { Parts, readManifest } from "./core.js";
import { downloadLatest, verify } from "./download.js";

/** @import { Listing, OnProgress } from "./download.js" */
/** @import { Shelf } from "./shelf.js" */

/**
 * Where a model is: in chosen files, at an address, or else beside this package.
 * @typedef {{ url?: string | undefined, files?: File[] | undefined }} ModelSource
 */

/**
 * The names of the parts that one direction needs at once, and of those that improve it later.
 * @typedef {{ from: string, to: string, first: string[], later: string[] }} Direction
 */

/** @typedef {{ parts: Record<string, Listing>, directions: Direction[] }} Manifest */

const MANIFEST = "manifest.json";

export class Model {
  parts = new Parts();
  #source;
  #manifest;
  /** @type {Map<string, Promise<void>>} */
  #arrivals = new Map();

  /**
   * @param {ModelSource} source
   * @param {Manifest} manifest
   */
  constructor(source, manifest) {
    this.#source = source;
    this.#manifest = manifest;
  }

  /** @param {ModelSource} source */
  static async open(source) {
    const bytes = source.files
      ? await readChosen(source.files, MANIFEST)
      : await downloadLatest(locate(source, MANIFEST), MANIFEST);
    return new Model(source, readManifest(bytes));
  }

  get directions() {
    return this.#manifest.directions;
  }

  /** @param {string} name */
  sizeOf(name) {
    return this.#listing(name).size;
  }

  /**
   * Whether a part can be had without the network.
   * @param {string} name
   * @param {Shelf} shelf
   */
  async isAtHand(name, shelf) {
    if (this.#source.files || this.parts.has(name)) return true;
    const url = locate(this.#source, this.#listing(name).file);
    return url.protocol === "file:" || shelf.has(url);
  }

  /** @param {string} name */
  isArriving(name) {
    return this.#arrivals.has(name) && !this.parts.has(name);
  }

  /**
   * Brings a part into wasm memory, once however many directions ask for it.
   * @param {string} name
   * @param {Shelf} shelf
   * @param {OnProgress} onProgress
   */
  async bring(name, shelf, onProgress) {
    const arrival =
      this.#arrivals.get(name) ?? this.#read(name, shelf, onProgress).then((bytes) => this.parts.add(name, bytes));
    this.#arrivals.set(name, arrival);
    try {
      await arrival;
    } catch (error) {
      this.#arrivals.delete(name);
      throw error;
    }
    onProgress(this.sizeOf(name));
  }

  /**
   * Drops a part that would not load, so that the others still can.
   * @param {string} name
   */
  discard(name) {
    this.#arrivals.delete(name);
    this.parts.remove(name);
  }

  /**
   * @param {string} name
   * @param {Shelf} shelf
   * @param {OnProgress} onProgress
   */
  async #read(name, shelf, onProgress) {
    const listing = this.#listing(name);
    if (!this.#source.files) return (await shelf.obtain(locate(this.#source, listing.file), listing, onProgress)).bytes;
    const bytes = await readChosen(this.#source.files, listing.file);
    await verify(listing, bytes);
    return bytes;
  }

  /** @param {string} name */
  #listing(name) {
    const listing = this.#manifest.parts[name];
    if (listing) return listing;
    throw new DOMException(`the model part ${name} is missing. Build or train the model again`, "OperationError");
  }
}

/**
 * @param {ModelSource} source
 * @param {string} file
 */
function locate({ url }, file) {
  // Bundlers know the second form, and copy the package's models for it.
  return url ? new URL(encodeURIComponent(file), url) : new URL(`../models/${file}`, import.meta.url);
}

/**
 * @param {File[]} files
 * @param {string} name
 */
async function readChosen(files, name) {
  // A chosen folder's own manifest comes before those of its subfolders.
  const depth = (/** @type {File} */ file) => file.webkitRelativePath?.length ?? 0;
  const [file] = files.filter((file) => file.name === name).sort((a, b) => depth(a) - depth(b));
  if (file) return new Uint8Array(await file.arrayBuffer());
  throw new DOMException(`${name} is missing. Choose the whole folder that \`taiyaku train\` wrote`, "OperationError");
}
