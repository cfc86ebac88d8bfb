// The about page: what is stored, a model of the user's own, and the credits.

import { directionName } from "../direction.js";
import { byId, fill, html, onFilesChosen } from "../dom.js";
import { messageOf } from "../notices.js";
import { isOwnModel, languagePairs, openModel } from "../translators.js";
import { say, unsay } from "../wording.js";
import { installation, keepOffline, offline, removeOffline } from "./status.js";
import { inventory, totalSize } from "./stock.js";

const keepButton = byId("keep-offline");
const removeButton = byId("remove-offline");

export async function show() {
  const { app, parts } = await inventory();
  const isPersistent = await navigator.storage?.persisted?.().catch(() => false);
  const stored = [app, ...parts].filter((item) => item.isStored);
  const sizes = { stored: megabytes(totalSize(stored)), total: megabytes(totalSize([app, ...parts])) };
  say(byId("storage-state"), `storage.${offline.state}`, sizes);
  say(byId("persistence"), isPersistent ? "persistent" : "notPersistent").hidden = offline.state !== "ready";
  keepButton.hidden = offline.state === "ready" || offline.state === "storing";
  removeButton.hidden = stored.length === 0 && offline.state !== "storing";
  byId("install").hidden = !installation.offer;
  const partRows = parts.map((part) => row(html("td", {}, part.file.replace(/^models\/|\.\w+\.bin$/g, "")), part));
  fill(byId("stock"), row(say(html("td"), "theApp"), app), ...partRows);
}

/** @param {number} bytes */
function megabytes(bytes) {
  return (bytes / 1e6).toFixed(1);
}

/**
 * @param {HTMLElement} name
 * @param {{ size: number, isStored: boolean }} item
 */
function row(name, { size, isStored }) {
  const shownSize = size < 100_000 ? `${Math.ceil(size / 1000)} kB` : `${megabytes(size)} MB`;
  return html("tr", {}, name, html("td", {}, shownSize), say(html("td"), isStored ? "yes" : "no"));
}

/** @param {File[]} [files] */
async function changeModel(files) {
  const state = say(byId("model-state"), "loadingModel");
  try {
    await openModel(files);
    const directions = (await languagePairs()).map(directionName).join(", ");
    say(state, files ? "ownModelOpen" : "siteModelOpen", { directions });
  } catch (error) {
    unsay(state);
    state.append(html("span", { class: "error", lang: "en" }, messageOf(error)));
  }
  byId("close-model").hidden = !isOwnModel();
}

keepButton.addEventListener("click", () => {
  byId("about-title").focus();
  keepOffline();
});
removeButton.addEventListener("click", async () => {
  await removeOffline().catch(() => {});
  await show();
  keepButton.focus();
});
byId("install").addEventListener("click", () => {
  installation.offer?.prompt();
  installation.offer = undefined;
  show();
});
byId("close-model").addEventListener("click", () => changeModel());
onFilesChosen("open-model", "model-folder", changeModel);
offline.addEventListener("change", show);
