// Stores the site for use offline, and says truly how far that has got.

import { byId } from "../dom.js";
import { settings } from "../settings.js";
import { Latest } from "../tasks.js";
import { translators } from "../translators.js";
import { say } from "../wording.js";
import { keepApp, keepModels, removeAll, SITE, StorageError } from "./stock.js";

/** @typedef {"waiting" | "storing" | "ready" | "interrupted" | "refused" | "off"} State */

/** Fires `change`. */
export const offline = Object.assign(new EventTarget(), { state: /** @type {State} */ ("waiting") });

/** The browser's offer to install the site as an app, where it makes one. */
export const installation = { offer: /** @type {{ prompt(): void } | undefined} */ (undefined) };

const storing = new Latest();
/** Tells the other tabs that the stored files are gone. */
const removals = new BroadcastChannel(SITE.href);

export function startOffline() {
  setState(settings.get("offline") === "off" ? "off" : "waiting");
  // The first translation gets the connection to itself.
  translators.addEventListener("settled", () => {
    if (offline.state === "waiting" || offline.state === "interrupted") keepOffline();
  });
  addEventListener("online", () => offline.state === "interrupted" && keepOffline());
  addEventListener("beforeinstallprompt", (event) => {
    installation.offer = /** @type {Event & { prompt(): void }} */ (event);
  });
  removals.addEventListener("message", () => {
    storing.stop();
    setState("off");
  });
  try {
    watchForUpdates();
  } catch {
    // Without service workers there are no updates to watch for. Storing will say that it is refused.
  }
}

/** Stores whatever is not stored, and checks the hash of everything that is. */
export async function keepOffline() {
  const signal = storing.begin();
  settings.set("offline", "on");
  setState("storing");
  try {
    if (!navigator.serviceWorker) throw new StorageError("this browser or address allows no service worker");
    navigator.storage?.persist?.().catch(() => {});
    await keepApp();
    await activateWorker();
    await keepModels((fraction) => signal.aborted || setState("storing", fraction), signal);
    if (!signal.aborted) setState("ready");
  } catch (error) {
    if (!signal.aborted) setState(error instanceof StorageError ? "refused" : "interrupted");
  }
}

/** Removes the app and the models. The user's entries stay. */
export async function removeOffline() {
  storing.stop();
  settings.set("offline", "off");
  removals.postMessage("removed");
  try {
    await (await ownRegistration())?.unregister();
    await removeAll();
  } finally {
    setState("off");
  }
}

/**
 * @param {State} state
 * @param {number} [fraction]
 */
function setState(state, fraction = 0) {
  const badge = say(byId("offline-status"), `offline.${state}`, { percent: 5 * Math.floor(20 * fraction) });
  badge.dataset.state = state;
  if (state === offline.state) return;
  offline.state = state;
  offline.dispatchEvent(new Event("change"));
}

/** Not that of a site higher up the same host. */
async function ownRegistration() {
  const registration = await navigator.serviceWorker?.getRegistration(SITE);
  return registration?.scope === SITE.href ? registration : undefined;
}

async function activateWorker() {
  const registration =
    (await ownRegistration().catch(() => undefined)) ??
    (await navigator.serviceWorker
      .register(new URL("service-worker.js", SITE), { type: "module", updateViaCache: "none" })
      .catch((error) => {
        throw navigator.onLine ? new StorageError(String(error)) : error;
      }));
  const worker = registration.active ?? registration.installing ?? registration.waiting;
  while (worker?.state !== "activated") {
    if (!worker || worker.state === "redundant") throw new Error("the service worker could not be installed");
    await new Promise((resolve) => worker.addEventListener("statechange", resolve, { once: true }));
  }
}

function watchForUpdates() {
  let controller = navigator.serviceWorker.controller;
  navigator.serviceWorker.addEventListener("controllerchange", () => {
    // This tab's code is now older than the stored models. Its text survives the reload.
    if (controller) location.reload();
    controller = navigator.serviceWorker.controller;
  });
  ownRegistration().then(offerUpdates, () => {});
}

/** @param {ServiceWorkerRegistration | undefined} registration */
function offerUpdates(registration) {
  if (!registration) return;
  const offer = () => {
    byId("update").hidden = !(registration.waiting && registration.active);
  };
  const follow = () => registration.installing?.addEventListener("statechange", offer);
  registration.addEventListener("updatefound", follow);
  byId("apply-update").addEventListener("click", () => registration.waiting?.postMessage("take over"));
  follow();
  offer();
  registration.update().catch(() => {});
}
