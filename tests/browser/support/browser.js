// What tests and benchmarks do on the page. They wait for states, never for a time.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";

/** @import { BrowserContext, Page } from "playwright-core" */

/** Only a hang should ever reach it, however slow the machine. */
const PATIENCE = 240_000;

export const LAUNCH = {
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
  timeout: PATIENCE,
};

/**
 * @param {BrowserContext} context
 * @returns {string[]} The faults seen so far.
 */
export function watch(context) {
  /** @type {string[]} */
  const faults = [];
  context.setDefaultTimeout(PATIENCE);
  context.on("weberror", (error) => faults.push(String(error.error().stack)));
  context.on(
    "console",
    (message) => /Content Security Policy|panicked/.test(message.text()) && faults.push(message.text()),
  );
  context.on(
    "request",
    (request) => /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || faults.push(request.url()),
  );
  return faults;
}

/**
 * Waits until the whole model has translated the text, and gives the translation.
 * @param {Page} page
 */
export async function settled(page) {
  await page.waitForSelector(
    'body:has(#translation[aria-busy="false"]):not(:has(#missing[data-t="improving"])), #problem:not([hidden])',
  );
  assert.equal(await page.isVisible("#problem"), false, (await page.textContent("#problem")) ?? "");
  return (await page.textContent("#translation")) ?? "";
}

/**
 * @param {Page} page
 * @param {string} text
 */
export async function translate(page, text) {
  await page.fill("#source", text);
  return settled(page);
}

/**
 * @param {Page} page
 * @param {"translate" | "align" | "memory" | "about"} name
 */
export async function goTo(page, name) {
  await page.click(`nav a[href="#${name}"]`);
  await page.waitForSelector(`#${name}-page`);
}

/**
 * @param {Page} page
 * @param {string} source
 * @param {string} target
 */
export async function align(page, source, target) {
  await page.fill("#pair-source", source);
  await page.fill("#pair-target", target);
  await page.click("#pair-form .primary");
  await aligned(page);
}

/** @param {Page} page */
export async function aligned(page) {
  await page.waitForSelector('#analysis[aria-busy="false"]', { state: "attached" });
  assert.equal(await page.textContent("#align-error"), "");
}

/**
 * @param {Page} page
 * @param {string} state
 */
export function offlineState(page, state) {
  return page.waitForSelector(`#offline-status[data-state="${state}"]`);
}

/**
 * The file that a click saves.
 * @param {Page} page
 * @param {string} selector
 */
export async function saved(page, selector) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

/**
 * @param {string} name
 * @param {string | Buffer} contents
 */
export function upload(name, contents) {
  return { name, mimeType: "application/octet-stream", buffer: Buffer.from(contents) };
}

export const JAPANESE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u;

/**
 * The wording changes with the models, so tests ask only for the language and a word that any translation has.
 * @param {string} text
 * @param {RegExp} keyword
 */
export function assertEnglish(text, keyword) {
  assert.match(text, keyword);
  assert.doesNotMatch(text, JAPANESE);
}
