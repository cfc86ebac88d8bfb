// Storage, the service worker and updates.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { align, assertEnglish, goTo, LAUNCH, offlineState, settled, translate, watch } from "./support/browser.js";
import { DIST, listingOf, pathOfPart, readDist, readManifest, serveSite } from "./support/site.js";
import { visit } from "./support/visit.js";

/** @import { Page } from "playwright-core" */

/** @param {Page} page */
function storedUrls(page) {
  return page.evaluate(async () => {
    const shelves = await Promise.all((await caches.keys()).map(async (name) => (await caches.open(name)).keys()));
    return shelves.flat().map(({ url }) => url);
  });
}

test("once ready offline, a restarted browser with no server translates both ways and aligns", async (t) => {
  const profile = mkdtempSync(`${tmpdir()}/taiyaku-`);
  const site = await serveSite();
  const launch = () => chromium.launchPersistentContext(profile, { ...LAUNCH, locale: "en-GB" });
  let context = await launch();
  t.after(async () => {
    await context.close();
    site.stop();
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  });
  watch(context);
  let page = await context.newPage();
  await page.goto(site.url);
  await offlineState(page, "ready");
  const { installabilityErrors } = await (await context.newCDPSession(page)).send("Page.getInstallabilityErrors");
  assert.deepEqual(installabilityErrors, []);
  const parts = site.requests.filter(({ file }) => /^models\/.*\.bin$/.test(file));
  assert.equal(parts.length, Object.keys(readManifest().parts).length, "each part is downloaded once");
  site.stop();
  await context.close();

  context = await launch();
  const faults = watch(context);
  page = await context.newPage();
  await page.goto(site.url);
  assertEnglish(await translate(page, "駅はどこですか。"), /station/i);
  assert.match(await translate(page, "Where is the station?"), /駅/);
  await goTo(page, "align");
  await align(page, "猫が好きです。", "I like cats.");
  assert.match((await page.getAttribute("#links-figure svg", "aria-label")) ?? "", /猫: cats/);
  await goTo(page, "memory");
  await goTo(page, "about");
  await offlineState(page, "ready");
  assert.deepEqual(faults, []);
});

test("an update waits until its models are stored, then replaces code and models together", async (t) => {
  const { site, page, close } = await visit();
  t.after(close);
  await page.goto(`${site.url}#memory`);
  await page.fill("#entry-source", "猫");
  await page.fill("#entry-target", "moggy");
  await page.press("#entry-target", "Enter");
  await goTo(page, "translate");
  await offlineState(page, "ready");

  // The next version has another page, and one part under another name.
  const manifest = readManifest();
  const [oldPart, newPart] = [pathOfPart("en.text"), "models/en.text.00000000.bin"];
  manifest.parts["en.text"] = listingOf("en.text.00000000.bin", readDist(oldPart));
  site.replaced.set("models/manifest.json", Buffer.from(JSON.stringify(manifest)));
  site.replaced.set("index.html", Buffer.from(String(readDist("index.html")).replace("<body>", '<body id="next">')));
  /** @type {typeof import("../../www/release.js")} */
  const release = await import(pathToFileURL(`${DIST}/release.js`).href);
  const files = release.files.map(({ file }) => listingOf(file, site.replaced.get(file) ?? readDist(file)));
  const parts = release.parts.map((part) => (part.file === oldPart ? { ...part, file: newPart } : part));
  const script = `export const version = "next", files = ${JSON.stringify(files)}, parts = ${JSON.stringify(parts)};`;
  site.replaced.set("release.js", Buffer.from(script));

  const tryToUpdate = () =>
    page.evaluate(async () => {
      const registration = await navigator.serviceWorker.ready;
      await registration.update();
      const worker = registration.installing;
      if (worker) await new Promise((resolve) => worker.addEventListener("statechange", resolve));
      return registration.waiting !== null;
    });
  assert.equal(await tryToUpdate(), false, "the new part is not published yet");
  await page.reload();
  assert.match(await translate(page, "猫がいます。"), /moggy/);
  assert.equal(await page.locator("#next").count(), 0);

  site.replaced.set(newPart, readDist(oldPart)).set(oldPart, undefined);
  // The reload began a try of its own, which may be the one that is still failing.
  assert.equal((await tryToUpdate()) || (await tryToUpdate()), true);
  await page.waitForSelector("#update");
  site.stop();
  await page.click("#apply-update");
  await page.waitForSelector("#next");
  assert.match(await settled(page), /moggy/);
  await offlineState(page, "ready");
  const stored = await storedUrls(page);
  assert.deepEqual([stored.includes(site.url + newPart), stored.includes(site.url + oldPart)], [true, false]);
});

test("a damaged stored part is fetched again, and the user can remove all that is stored", async (t) => {
  const { site, page, close } = await visit();
  t.after(close);
  await page.goto(site.url);
  await offlineState(page, "ready");
  const part = pathOfPart("ja.text");
  await page.evaluate(async (url) => (await caches.open("taiyaku-models")).put(url, new Response("damaged")), part);
  await page.reload();
  assertEnglish(await translate(page, "駅はどこですか。"), /station/i);
  await offlineState(page, "ready");

  await goTo(page, "about");
  await page.click("#remove-offline");
  await offlineState(page, "off");
  await goTo(page, "translate");
  assert.match(await translate(page, "Where is the station?"), /駅/);
  assert.deepEqual(await storedUrls(page), []);
});

test("with storage full, it translates and says that it will not work offline", async (t) => {
  const { site, context, page, close } = await visit();
  t.after(close);
  const quota = { origin: new URL(site.url).origin, quotaSize: 5_000_000 };
  await (await context.newCDPSession(page)).send("Storage.overrideQuotaForOrigin", quota);
  await page.goto(site.url);
  assertEnglish(await translate(page, "駅はどこですか。"), /station/i);
  assert.equal(await (await offlineState(page, "refused")).textContent(), "Will not work offline");
});

test("with all storage refused, it translates, obeys the glossary and says what is not kept", async (t) => {
  const { site, page, close } = await visit();
  t.after(close);
  const refuse = `for (const name of ["caches", "indexedDB", "localStorage", "sessionStorage"]) {
    Object.defineProperty(globalThis, name, { get() { throw new DOMException("denied", "SecurityError"); } });
  }`;
  await page.addInitScript(refuse);
  site.replaced.set("engine/worker.js", Buffer.from(`${readDist("engine/worker.js")}\n${refuse}`));
  await page.goto(`${site.url}#memory`);
  await page.waitForSelector("#unsaved");
  await page.fill("#entry-source", "猫");
  await page.fill("#entry-target", "moggy");
  await page.press("#entry-target", "Enter");
  await goTo(page, "translate");
  assert.match(await translate(page, "猫がいます。"), /moggy/);
  await offlineState(page, "refused");
  await goTo(page, "about");
  await page.waitForSelector('#storage-state:text("will not work offline")');
});
