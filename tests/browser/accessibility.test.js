// Every page passes axe, and the whole flow works by keyboard.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import axe from "axe-core";
import { aligned, goTo, settled } from "./support/browser.js";
import { visit } from "./support/visit.js";

const { site, page, close } = await visit();
before(() => page.goto(site.url));
after(close);

/**
 * Presses Tab until an element has the focus.
 * @param {string} selector
 */
async function tabTo(selector, key = "Tab") {
  await page.waitForSelector(selector);
  for (let presses = 0; presses < 80; presses++) {
    if (await page.evaluate((selector) => document.activeElement?.matches(selector), selector)) return;
    await page.keyboard.press(key);
  }
  assert.fail(`${selector} cannot be reached by keyboard`);
}

/** @param {string} selector */
async function activate(selector, key = "Tab") {
  await tabTo(selector, key);
  await page.keyboard.press("Enter");
}

test("translating, choosing, correcting, aligning and adding a term all work by keyboard", async () => {
  await tabTo("#source");
  await page.keyboard.type("I saw a big dog.");
  await settled(page);

  await tabTo("#translation");
  const words = await page.locator("#translation .word").allTextContents();
  for (const _ of words.slice(0, words.findIndex((word) => word.includes("犬")) + 1))
    await page.keyboard.press("ArrowRight");
  await page.waitForSelector('#word-details .phrase-pair:has-text("dog")');
  assert.equal(await page.textContent("#translation .word.lit:focus"), "犬");
  await page.waitForSelector("#word-details button");
  await page.keyboard.press("Enter");
  await activate('#word-details [aria-pressed="false"]');
  await page.waitForSelector("#word-details:has([data-t=undoChoices]) button:focus");

  await activate("#correct", "Shift+Tab");
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.type("でかい犬を見た。");
  await page.keyboard.press("Enter");
  await page.waitForSelector('#translation:has-text("でかい犬を見た。")');
  await page.waitForSelector('#renderings :text("でかい犬を見た。")');

  await activate("#explain");
  await aligned(page);
  await activate("#next-phrasing");
  assert.match((await page.textContent("#phrasing")) ?? "", /^1 of/);

  await activate('nav [href="#memory"]', "Shift+Tab");
  await tabTo("#entry-source");
  await page.keyboard.type("dog");
  await page.keyboard.press("Tab");
  await page.keyboard.type("番犬");
  await page.keyboard.press("Enter");
  await page.waitForSelector('#entries :text("番犬")');
});

/** @type {[string, "light" | "dark", number][]} */
const LOOKS = [
  ["English", "light", 1280],
  ["Japanese", "dark", 360],
];
for (const [language, colorScheme, width] of LOOKS) {
  test(`no page has an axe violation or scrolls sideways: ${language}, ${colorScheme}, ${width} pixels`, async () => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    if (language === "Japanese") await page.click("#interface-language");
    await page.evaluate(axe.source);
    for (const name of /** @type {const} */ (["translate", "align", "memory", "about"])) {
      await goTo(page, name);
      if (name === "translate") {
        await settled(page);
        await page.locator("#translation .word").first().click();
        await page.waitForSelector("#word-details .phrase-pair");
      }
      // Its preloading of style sheets is not allowed by the page's security policy.
      const { violations } = /** @type {axe.AxeResults} */ (await page.evaluate("axe.run({ preload: false })"));
      const found = violations.map(({ id, nodes }) => `${name}: ${id} at ${nodes.map(({ target }) => target)}`);
      assert.deepEqual(found, []);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), name);
    }
  });
}
