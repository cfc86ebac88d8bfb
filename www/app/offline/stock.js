// What this version of the site keeps in storage. The page and the service worker both use it.

import { MODEL_SHELF, Shelf } from "../../engine/shelf.js";
import { files, parts, version } from "../../release.js";

/** @import { Listing, OnProgress } from "../../engine/download.js" */

export const SITE = new URL("../../", import.meta.url);

/** Sites under other paths of the same host share its storage, so the name holds the path. */
const APP_SHELF_PREFIX = `taiyaku-app ${SITE.pathname} `;
export const appShelfName = APP_SHELF_PREFIX + version;

const partUrls = new Set(parts.map(({ file }) => new URL(file, SITE).href));

/** The browser would not store a file. */
export class StorageError extends Error {}

/** @param {string} url */
export const isModelPart = (url) => partUrls.has(url);

/** @param {{ size: number }[]} listings */
export const totalSize = (listings) => listings.reduce((sum, { size }) => sum + size, 0);

/** Resolves once every file of the app is stored and its hash checked. */
export async function keepApp() {
  const shelf = await Shelf.open(appShelfName);
  await Promise.all(files.map((listing) => keep(shelf, listing)));
}

/**
 * Resolves once every part of the model is stored and its hash checked.
 * @param {(fraction: number) => void} [onProgress]
 * @param {AbortSignal} [signal]
 */
export async function keepModels(onProgress = () => {}, signal = undefined) {
  const shelf = await Shelf.open(MODEL_SHELF);
  let done = 0;
  for (const listing of parts) {
    signal?.throwIfAborted();
    await keep(shelf, listing, (bytes) => onProgress((done + bytes) / totalSize(parts)));
    done += listing.size;
  }
}

/** The app and each part, with whether it is stored. */
export async function inventory() {
  /** @type {(cacheName: string, listing: Listing) => Promise<boolean>} */
  const has = async (cacheName, { file }) => {
    try {
      return (await caches.match(new URL(file, SITE), { cacheName })) !== undefined;
    } catch {
      return false;
    }
  };
  const hasFiles = await Promise.all(files.map((listing) => has(appShelfName, listing)));
  return {
    app: { size: totalSize(files), isStored: hasFiles.every(Boolean) },
    parts: await Promise.all(parts.map(async (part) => ({ ...part, isStored: await has(MODEL_SHELF, part) }))),
  };
}

export const removeOtherVersions = () => remove((name) => name !== appShelfName && !isModelPart(name));

export const removeAll = () => remove(() => true);

/** @param {(shelfNameOrPartUrl: string) => boolean} isUnwanted */
async function remove(isUnwanted) {
  for (const name of await caches.keys()) {
    if (name.startsWith(APP_SHELF_PREFIX) && isUnwanted(name)) await caches.delete(name);
  }
  const models = await caches.open(MODEL_SHELF);
  for (const { url } of await models.keys()) {
    if (url.startsWith(new URL("models/", SITE).href) && isUnwanted(url)) await models.delete(url);
  }
  // Deleting the shelf also discards what a download that is under way would put on it.
  if (isUnwanted(appShelfName) && (await models.keys()).length === 0) await caches.delete(MODEL_SHELF);
}

/**
 * @param {Shelf} shelf
 * @param {Listing} listing
 * @param {OnProgress} [onProgress]
 */
async function keep(shelf, listing, onProgress) {
  if (!shelf.isUsable || !(await shelf.obtain(new URL(listing.file, SITE), listing, onProgress)).isKept) {
    throw new StorageError(`${listing.file} could not be stored`);
  }
}
