// Downloads a file whose size and hash are known, resuming where a connection broke.

import { request } from "./platform.js";

/**
 * A file as a manifest lists it.
 * @typedef {{ file: string, size: number, sha256: string }} Listing
 */

/** @typedef {(bytes: number) => void} OnProgress Told how many bytes are in hand. */

/** The pause before each further try that follows a try with no progress, in milliseconds. */
const RETRY_DELAYS = [200, 1000];
/** A connection that is silent for this many milliseconds counts as broken. */
const SILENCE_LIMIT = 30_000;

/**
 * @param {URL} url
 * @param {Listing} listing
 * @param {OnProgress} onProgress
 * @returns {Promise<Uint8Array<ArrayBuffer>>}
 */
export async function download(url, listing, onProgress) {
  const transfer = { bytes: new Uint8Array(listing.size), length: 0 };
  let furthest = 0;
  for (let failures = 0, isFirstTry = true; ; isFirstTry = false) {
    try {
      await receive(url, listing, transfer, isFirstTry, onProgress);
      await verify(listing, transfer.bytes.subarray(0, transfer.length));
      return transfer.bytes;
    } catch (error) {
      if (transfer.length === listing.size) transfer.length = 0;
      if (transfer.length > furthest) failures = 0;
      furthest = Math.max(furthest, transfer.length);
      const delay = RETRY_DELAYS[failures++];
      if (delay === undefined) throw error;
      await new Promise((resolve) => setTimeout(resolve, delay));
    }
  }
}

/**
 * Downloads a small file that no manifest lists, asking the server whether a cached copy is current.
 * @param {URL} url
 * @param {string} name
 */
export async function downloadLatest(url, name) {
  const response = await request(url, { cache: "no-cache" }).catch(() => undefined);
  if (response && !response.ok) throw refusal(name, response);
  const body = await response?.arrayBuffer().catch(() => undefined);
  if (!body) throw brokenConnection(name);
  return new Uint8Array(body);
}

/**
 * Throws unless `bytes` are the listed ones.
 * @param {Listing} listing
 * @param {Uint8Array<ArrayBuffer>} bytes
 */
export async function verify({ file, size, sha256 }, bytes) {
  if (bytes.length < size) {
    throw damage(`${file} is truncated: ${bytes.length} of ${size} bytes`);
  }
  // Pages served over plain HTTP have no hashing. Each part's own checksum still guards them.
  const digest = await globalThis.crypto.subtle?.digest("SHA-256", bytes);
  if (digest && hexadecimal(digest) !== sha256) {
    throw damage(`${file} is corrupt: its SHA-256 differs from the manifest's`);
  }
}

/**
 * Adds to `transfer` as much as one request brings.
 * @param {URL} url
 * @param {Listing} listing
 * @param {{ bytes: Uint8Array, length: number }} transfer
 * @param {boolean} mayUseHttpCache
 * @param {OnProgress} onProgress
 */
async function receive(url, { file, size }, transfer, mayUseHttpCache, onProgress) {
  const silence = new AbortController();
  let timer = setTimeout(() => silence.abort(), SILENCE_LIMIT);
  try {
    const response = await request(url, {
      headers: transfer.length > 0 ? { Range: `bytes=${transfer.length}-` } : {},
      // The hash is checked, so any copy in the browser's cache will do, even from a host that gives it no lifetime.
      cache: mayUseHttpCache ? "force-cache" : "reload",
      signal: silence.signal,
    });
    // The server's file ends where the last request did.
    if (response.status === 416) return;
    if (!response.ok || !response.body) throw refusal(file, response);
    if (response.status !== 206) transfer.length = 0;
    const reader = response.body.getReader();
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      clearTimeout(timer);
      timer = setTimeout(() => silence.abort(), SILENCE_LIMIT);
      if (transfer.length + chunk.value.length > size) {
        transfer.length = 0;
        throw damage(`${file} is corrupt: it is longer than the manifest says`);
      }
      transfer.bytes.set(chunk.value, transfer.length);
      transfer.length += chunk.value.length;
      onProgress(transfer.length);
    }
  } catch (error) {
    const isExplained = error instanceof DOMException && error.name !== "AbortError";
    silence.abort();
    throw isExplained ? error : brokenConnection(file);
  } finally {
    clearTimeout(timer);
  }
}

/** @param {ArrayBuffer} bytes */
function hexadecimal(bytes) {
  return Array.from(new Uint8Array(bytes), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** @param {string} file */
function brokenConnection(file) {
  return new DOMException(`${file} could not be downloaded. Check the connection and try again`, "NetworkError");
}

/**
 * @param {string} file
 * @param {Response} response
 */
function refusal(file, { status }) {
  const message =
    status === 404
      ? `${file} is missing. Check the model's address, or build and publish it again`
      : `${file} could not be downloaded: the server answered ${status}. Try again later`;
  return new DOMException(message, "NetworkError");
}

/** @param {string} fault */
function damage(fault) {
  return new DOMException(`${fault}. Build, copy or publish it again`, "OperationError");
}
