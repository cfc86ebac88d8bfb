// Serves the built site on loopback, under a sub-path, with faults that a test can put in.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { listen, pathOf, readSiteFile, send } from "../../../.build/serve.js";

/** @import { IncomingMessage, ServerResponse } from "node:http" */

/**
 * Answers a request in the server's place, and says whether it did.
 * @typedef {(file: string, body: Buffer, request: IncomingMessage, response: ServerResponse) => boolean} Fault
 */

const SUB_PATH = "/some/where/";

/** @param {string} path */
export const inCheckout = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

export const DIST = inCheckout("dist");
export const TAIYAKU = inCheckout("target/release/taiyaku");

/** @param {string} file */
export const readDist = (file) => readFileSync(`${DIST}/${file}`);

/** @returns {{ version: number, parts: Record<string, import("../../../www/engine/download.js").Listing> }} */
export const readManifest = () => JSON.parse(String(readDist("models/manifest.json")));

/** @param {string} name */
export const pathOfPart = (name) => `models/${readManifest().parts[name]?.file}`;

/**
 * @param {string} file
 * @param {Buffer} bytes
 */
export function listingOf(file, bytes) {
  return { file, size: bytes.length, sha256: createHash("sha256").update(bytes).digest("hex") };
}

/** @typedef {Awaited<ReturnType<typeof serveSite>>} Site */

export async function serveSite(folder = DIST) {
  const server = createServer(async (request, response) => {
    const path = pathOf(request);
    if (!path.startsWith(SUB_PATH)) return send(request, response, undefined);
    const file = path.slice(SUB_PATH.length);
    const body = site.replaced.has(file) ? site.replaced.get(file) : await readSiteFile(folder, file);
    site.requests.push({ url: request.url ?? "", file, range: request.headers.range });
    return (body && site.fault?.(file, body, request, response)) || send(request, response, body);
  });
  const site = {
    url: `http://127.0.0.1:${await listen(server, 0)}${SUB_PATH}`,
    /** @type {{ url: string, file: string, range: string | undefined }[]} */
    requests: [],
    /** @type {Map<string, Buffer | undefined>} Files served in place of the built ones. */
    replaced: new Map(),
    /** @type {Fault | undefined} */
    fault: undefined,
    breakConnections: () => server.closeAllConnections(),
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
  return site;
}
