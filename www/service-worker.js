// Serves the site from storage. A version takes over only when all its files, models too, are stored.

import { appShelfName, isModelPart, keepApp, keepModels, removeOtherVersions, SITE } from "./app/offline/stock.js";
import * as release from "./release.js";

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

worker.addEventListener("install", (event) => event.waitUntil(install()));

worker.addEventListener("activate", (event) => {
  event.waitUntil(removeOtherVersions().then(() => worker.clients.claim()));
});

// The page sends this when the user accepts an update.
worker.addEventListener("message", () => worker.skipWaiting());

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  // The model's parts have a shelf of their own, which the translation worker reads by itself.
  if (request.method !== "GET" || !request.url.startsWith(SITE.href) || isModelPart(request.url)) return;
  event.respondWith(respond(request));
});

async function install() {
  await keepApp();
  // On a first visit the page fetches the models, and shows the progress.
  if (worker.registration.active) await keepModels();
}

/** @param {Request} request */
async function respond(request) {
  const url = new URL(request.url);
  if (url.pathname === SITE.pathname) url.pathname += "index.html";
  if (url.pathname === `${SITE.pathname}release.js`) return ownRelease();
  const options = { cacheName: appShelfName, ignoreSearch: true };
  return (await caches.match(url, options).catch(() => undefined)) ?? fetch(request);
}

/** The list of files cannot hold its own hash, so it is not on the shelf. This worker's own copy is the right one. */
function ownRelease() {
  const lines = Object.entries(release).map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`);
  return new Response(lines.join("\n"), { headers: { "Content-Type": "text/javascript" } });
}
