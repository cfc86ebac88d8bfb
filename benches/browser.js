// The built site in Chromium, on the Tatoeba test set from Japanese to English.

import { chromium } from "playwright-core";
import { LAUNCH, offlineState, settled, translate, watch } from "../tests/browser/support/browser.js";
import { readDist, serveSite } from "../tests/browser/support/site.js";
import {
  linesOf,
  median,
  percentile,
  printTable,
  ROUNDS,
  taiyakuCommand,
  testSet,
  translatingSeconds,
} from "./measure.js";

/** @import { Browser, Page } from "playwright-core" */
/** @import { Site } from "../tests/browser/support/site.js" */

/** @typedef {string[][]} Rows */

const TYPED_SENTENCES = 20;
/** Milliseconds from one key to the next: a quick typist. */
const KEY_INTERVAL = 200;
const LONG_TEXT = 10_000;
/** How many sentences wasm and native each translate in a round. */
const SAMPLE_SIZES = { phrase: 2000, hybrid: 150 };

const megabytes = (/** @type {number} */ bytes) => `${(bytes / 1e6).toFixed(2)} MB`;
const milliseconds = (/** @type {number} */ time) => `${time.toFixed(1)} ms`;

export async function benchBrowser() {
  const sentences = linesOf(testSet("ja"));
  const [browser, site] = await Promise.all([chromium.launch(LAUNCH), serveSite()]);
  try {
    const context = await browser.newContext();
    watch(context);
    const page = await context.newPage();
    printTable(
      [`Chromium ${browser.version()}`, ""],
      [
        ...(await downloads(page, site)),
        ...(await cachedStart(page, site)),
        ...(await keystrokes(page, sentences.slice(0, TYPED_SENTENCES))),
        ...(await longestTask(browser, page, sentences.join("").slice(0, LONG_TEXT))),
        ...(await wasmMemory(page)),
        ...(await againstNative(browser, page, site, sentences)),
      ],
    );
  } finally {
    await browser.close();
    site.stop();
  }
}

/**
 * The server compresses nothing, so these hold for any host.
 * @param {Page} page
 * @param {Site} site
 * @returns {Promise<Rows>}
 */
async function downloads(page, site) {
  let sent = 0;
  const totals = { first: 0, direction: 0 };
  site.fault = (file, body) => {
    // The dictionary is the first part that the first translation does not wait for.
    if (file.includes(".dictionary.")) totals.first ||= sent;
    if (file.includes("en-ja.")) totals.direction ||= sent;
    sent += body.length;
    return false;
  };
  await page.goto(site.url);
  await offlineState(page, "ready");
  return [
    ["Download: the wasm module", megabytes(readDist("engine/core.wasm.bin").length)],
    ["Download: to the first translation", megabytes(totals.first)],
    ["Download: all of one direction", megabytes(totals.direction)],
    ["Download: everything", megabytes(sent)],
  ];
}

/**
 * @param {Page} page
 * @param {Site} site
 * @returns {Promise<Rows>}
 */
async function cachedStart(page, site) {
  await page.addInitScript(() => {
    const observer = new MutationObserver(() => {
      if (!document.querySelector("#translation .word")) return;
      performance.mark("translated");
      observer.disconnect();
    });
    observer.observe(document, { childList: true, subtree: true });
  });
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    await page.goto("about:blank");
    await page.goto(`${site.url}#translate?text=ホテルに一番近い駅はどこですか`);
    await offlineState(page, "ready");
    times.push(await page.evaluate(() => performance.getEntriesByName("translated")[0]?.startTime ?? Number.NaN));
  }
  return [["Cached page to first translation", milliseconds(median(times))]];
}

/**
 * From each input event to the change of the page's text.
 * @param {Page} page
 * @param {string[]} sentences
 * @returns {Promise<Rows>}
 */
async function keystrokes(page, sentences) {
  await settled(page);
  const recording = await page.evaluateHandle(() => {
    /** @type {{ draft: number[], final: number[] }} */
    const times = { draft: [], final: [] };
    const output = /** @type {HTMLElement} */ (document.getElementById("translation"));
    let key = { time: 0, isDrafted: true, isFinal: true };
    addEventListener("input", (event) => {
      key = { time: event.timeStamp, isDrafted: false, isFinal: false };
    });
    new MutationObserver((changes) => {
      const hasWords = changes.some(({ addedNodes }) => [...addedNodes].some((node) => node.textContent));
      if (hasWords && !key.isDrafted) times.draft.push(performance.now() - key.time);
      if (output.ariaBusy === "false" && !key.isFinal) times.final.push(performance.now() - key.time);
      key.isDrafted ||= hasWords;
      key.isFinal ||= output.ariaBusy === "false";
    }).observe(output, { childList: true, subtree: true, attributeFilter: ["aria-busy"] });
    return times;
  });
  for (const sentence of sentences) {
    await page.locator("#source").evaluate((area) => Object.assign(area, { value: "" }).focus());
    for (const character of sentence) {
      await page.keyboard.insertText(character);
      // A slow result is waited for, so that it is counted and not overtaken.
      await page.waitForTimeout(KEY_INTERVAL);
      await page.waitForSelector('#translation[aria-busy="false"]');
    }
  }
  const times = await recording.jsonValue();
  const spread = (/** @type {number[]} */ all) =>
    `${milliseconds(median(all))}; ${milliseconds(percentile(all, 0.95))}`;
  return [
    [`Keystroke to draft: median; 95th percentile of ${times.draft.length}`, spread(times.draft)],
    ["Keystroke to hybrid result: median; 95th percentile", spread(times.final)],
  ];
}

/**
 * @param {Browser} browser
 * @param {Page} page
 * @param {string} text
 * @returns {Promise<Rows>}
 */
async function longestTask(browser, page, text) {
  await translate(page, "");
  await browser.startTracing(page, { categories: ["disabled-by-default-devtools.timeline", "__metadata"] });
  // Waiting inside the page keeps the driver's own polling out of the trace.
  await page.locator("#source").evaluate(async (area, text) => {
    Object.assign(area, { value: text }).dispatchEvent(new Event("input"));
    while (document.getElementById("translation")?.ariaBusy === "true") await new Promise((on) => setTimeout(on, 500));
  }, text);
  /** @type {{ name: string, pid: number, tid: number, dur?: number, tdur?: number, args: { name?: string } }[]} */
  const events = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const mainThreads = events.filter(({ args }) => args.name === "CrRendererMain");
  const tasks = events.filter(
    ({ name, pid, tid }) => name === "RunTask" && mainThreads.some((main) => main.pid === pid && main.tid === tid),
  );
  const longest = (/** @type {"dur" | "tdur"} */ clock) =>
    milliseconds(tasks.reduce((most, task) => Math.max(most, task[clock] ?? 0), 0) / 1000);
  await translate(page, "");
  const measure = `Longest main-thread task while ${LONG_TEXT} characters translate: elapsed; CPU`;
  return [[measure, `${longest("dur")}; ${longest("tdur")}`]];
}

/**
 * @param {Page} page
 * @returns {Promise<Rows>}
 */
async function wasmMemory(page) {
  await translate(page, "Where is the station?");
  const bytes = await page
    .workers()[0]
    ?.evaluate('import("./core.js").then((core) => core.default()).then((wasm) => wasm.memory.buffer.byteLength)');
  return [["Wasm memory with both directions loaded", megabytes(Number(bytes))]];
}

/**
 * Compares CPU time, loading left out. The browser's includes passing the text to and from the worker.
 * @param {Browser} browser
 * @param {Page} page
 * @param {Site} site
 * @param {string[]} sentences
 * @returns {Promise<Rows>}
 */
async function againstNative(browser, page, site, sentences) {
  const system = await browser.newBrowserCDPSession();
  const rendererSeconds = async () => {
    const { processInfo } = await system.send("SystemInfo.getProcessInfo");
    return processInfo.reduce((sum, { type, cpuTime }) => sum + (type === "renderer" ? cpuTime : 0), 0);
  };
  const translator = await page.evaluateHandle(async (url) => {
    /** @type {typeof import("../www/taiyaku.js")} */
    const { Translator } = await import(url);
    return Translator.create({ sourceLanguage: "ja", targetLanguage: "en" });
  }, `${site.url}taiyaku.js`);

  const rows = [];
  for (const engine of /** @type {const} */ (["phrase", "hybrid"])) {
    const sample = sentences.slice(0, SAMPLE_SIZES[engine]);
    const [inWasm, native] = /** @type {[number[], number[]]} */ ([[], []]);
    for (let round = 0; round < ROUNDS; round++) {
      const before = await rendererSeconds();
      await translator.evaluate((it, { text, engine }) => it.translate(text, { engine }), {
        text: sample.join("\n"),
        engine,
      });
      inWasm.push((await rendererSeconds()) - before);
      native.push(await translatingSeconds(taiyakuCommand(engine), sample));
    }
    const each = (/** @type {number[]} */ seconds) => ((1000 * median(seconds)) / sample.length).toFixed(2);
    const ratio = (median(inWasm) / median(native)).toFixed(2);
    rows.push([
      `Wasm against native, ${engine} engine`,
      `${ratio} times (${each(inWasm)} and ${each(native)} ms a sentence)`,
    ]);
  }
  return rows;
}
