// How much is downloaded, and what the page does when a download or a model is faulty.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertEnglish, settled } from "./support/browser.js";
import { listingOf, pathOfPart, readDist, readManifest } from "./support/site.js";
import { visit } from "./support/visit.js";

/** @import { TestContext } from "node:test" */

const FIRST_TRANSLATION_BUDGET = 8_000_000;
const STATION = "#translate?text=駅はどこですか。";

/** @param {TestContext} t */
async function start(t) {
  const visiting = await visit({ serviceWorkers: "block" });
  t.after(visiting.close);
  return visiting;
}

for (const text of ["駅はどこですか。", "Where is the station?"]) {
  test(`“${text}” is translated within 8 MB, from a server that compresses nothing`, async (t) => {
    const { site, page } = await start(t);
    let sent = 0;
    // Past the budget the server sends nothing, so a translation that needs more fails.
    site.fault = (_file, body, _request, response) => {
      const isOver = sent + body.length > FIRST_TRANSLATION_BUDGET;
      if (isOver) response.writeHead(509).end();
      else sent += body.length;
      return isOver;
    };
    await page.goto(`${site.url}#translate?text=${text}`);
    await page.waitForSelector('#translation .word, #problem-title[data-t="modelFailed"]');
    assert.match((await page.textContent("#translation")) ?? "", /station|駅/i, `after ${sent} bytes`);
  });
}

test("a broken download resumes where it broke, with its progress shown", async (t) => {
  const { site, page } = await start(t);
  const part = pathOfPart("ja.text");
  // The other parts get no answer yet, so that any progress shown is this one's.
  site.fault = (file, body, _request, response) => {
    if (file === part)
      response.writeHead(200, { "Content-Length": body.length }).write(body.subarray(0, body.length >> 1));
    return /^models\/.*\.bin$/.test(file);
  };
  await page.goto(site.url + STATION);
  await page.waitForFunction(() => Number(document.getElementById("download-progress")?.getAttribute("value")) > 0);
  site.fault = undefined;
  site.breakConnections();
  assertEnglish(await settled(page), /station/i);
  assert.match(site.requests.findLast(({ file }) => file === part)?.range ?? "", /^bytes=[1-9]\d*-$/);
});

test("a missing, truncated, corrupt or newer model is named, and trying again fetches only what failed", async (t) => {
  const { site, page } = await start(t);
  const part = pathOfPart("ja.text");
  const whole = readDist(part);
  const withByte = (/** @type {number} */ at, /** @type {number} */ value) =>
    Buffer.from(whole).fill(value, at, at + 1);
  const manifestOf = (/** @type {object} */ changes) => Buffer.from(JSON.stringify({ ...readManifest(), ...changes }));
  const newer = withByte(8, 99);
  const listsNewer = manifestOf({ parts: { ...readManifest().parts, "ja.text": listingOf("newer.bin", newer) } });

  /** @type {[Record<string, Buffer | undefined>, RegExp][]} */
  const cases = [
    [{ "models/manifest.json": undefined }, /manifest\.json is missing/],
    [{ "models/manifest.json": manifestOf({ version: 99 }) }, /format version 99.*Update Taiyaku/],
    [
      { "models/manifest.json": listsNewer, "models/newer.bin": newer },
      /ja\.text has format version 99.*Update Taiyaku/,
    ],
    [{ [part]: undefined }, /ja\.text.* is missing/],
    [{ [part]: whole.subarray(0, 1000) }, /ja\.text.* is truncated: 1000 of/],
    [{ [part]: withByte(0, 0) }, /ja\.text.* is corrupt/],
  ];
  for (const [replaced, message] of cases) {
    site.replaced = new Map(Object.entries(replaced));
    await page.goto("about:blank");
    await page.goto(site.url + STATION);
    await page.waitForSelector("#problem");
    assert.match((await page.textContent("#problem")) ?? "", message);
  }

  site.replaced.clear();
  site.requests.length = 0;
  await page.click("#retry");
  assertEnglish(await settled(page), /station/i);
  assert.ok(site.requests.every(({ file }) => file !== pathOfPart("en.text")));
});

test("when a later part fails, it translates without it, says so and never claims to be ready offline", async (t) => {
  const { site, page, close } = await visit();
  t.after(close);
  site.replaced.set(pathOfPart("ja-en.examples"), undefined);
  await page.goto(site.url + STATION);
  await page.waitForSelector('#problem-title[data-t="partFailed"]');
  await page.waitForSelector('#offline-status[data-state="interrupted"]');
  assertEnglish((await page.textContent("#translation")) ?? "", /station/i);

  site.replaced.clear();
  await page.click("#retry");
  await page.waitForSelector('#offline-status[data-state="ready"]');
  await page.waitForSelector("#similar a");
});
