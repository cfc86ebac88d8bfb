// A plain static file server for this machine only: `node .build/serve.js FOLDER [PORT]`.
// Like the simplest hosts, it sets no special headers and compresses nothing.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { pathToFileURL } from "node:url";

/** @import { IncomingMessage, Server, ServerResponse } from "node:http" */

const DEFAULT_PORT = 8080;

/** @type {Record<string, string>} */
const MEDIA_TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".json": "application/json",
  ".md": "text/plain; charset=utf-8",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".webmanifest": "application/manifest+json",
};

/**
 * The file of `folder` that a URL's path names, if there is one.
 * @param {string} folder
 * @param {string} path
 */
export async function readSiteFile(folder, path) {
  try {
    return await readFile(join(folder, normalize(`/${decodeURIComponent(path)}`)));
  } catch {
    return undefined;
  }
}

/** @param {IncomingMessage} request */
export function pathOf(request) {
  return (request.url ?? "/").replace(/\?.*/, "").replace(/\/$/, "/index.html");
}

/**
 * @param {IncomingMessage} request
 * @param {ServerResponse} response
 * @param {Buffer | undefined} body
 */
export function send(request, response, body) {
  if (!body) return response.writeHead(404).end();
  const start = Number(/^bytes=(\d+)-$/.exec(request.headers.range ?? "")?.[1] ?? 0);
  if (start > 0 && start >= body.length) return response.writeHead(416).end();
  response.setHeader("Content-Type", MEDIA_TYPES[extname(pathOf(request))] ?? "application/octet-stream");
  response.setHeader("Content-Length", body.length - start);
  if (start > 0) response.setHeader("Content-Range", `bytes ${start}-${body.length - 1}/${body.length}`);
  return response.writeHead(start > 0 ? 206 : 200).end(body.subarray(start));
}

/**
 * @param {Server} server
 * @param {number} port 0 takes any free one.
 * @returns {Promise<number>}
 */
export function listen(server, port) {
  return new Promise((resolve, reject) => {
    server.once("error", reject).listen(port, "127.0.0.1", () => {
      resolve(/** @type {import("node:net").AddressInfo} */ (server.address()).port);
    });
  });
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? "").href) {
  const [folder = "dist", wanted] = process.argv.slice(2);
  const server = createServer(async (request, response) => {
    send(request, response, await readSiteFile(folder, pathOf(request)));
  });
  try {
    const port = wanted
      ? await listen(server, Number(wanted))
      : await listen(server, DEFAULT_PORT).catch(() => listen(server, 0));
    console.log(`Taiyaku is at http://127.0.0.1:${port}/ (Ctrl+C stops it)`);
  } catch (error) {
    console.error(`error: cannot serve on port ${wanted}: ${error}. Name another: ./build.sh serve PORT`);
    process.exitCode = 1;
  }
}
