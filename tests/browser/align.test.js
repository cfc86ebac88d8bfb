// The alignment page, with the real models.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { align, aligned, saved, upload } from "./support/browser.js";
import { visit } from "./support/visit.js";

const { site, page, close } = await visit({ serviceWorkers: "block" });
before(() => page.goto(`${site.url}#align`));
after(close);

/** @param {string} figure */
const description = async (figure) => (await page.getAttribute(`#${figure}-figure svg`, "aria-label")) ?? "";

test("a pasted pair gets word links, labelled phrase blocks and both trees", async () => {
  await align(page, "私は図書館で本を読んだ。", "I read a book in the library.");
  assert.match(await description("links"), /図書館: library.*本: book/);
  assert.match(await description("blocks"), /[MR][AG] [01]\.\d\d/);
  assert.match(await description("trees"), /図書館で: in the library/);
  const lines = await page.locator("#links-figure .link").count();
  await page.selectOption("#links-style", "matrix");
  assert.equal(await page.locator("#links-figure .cell").count(), lines);
});

test("the N best phrase alignments can be stepped through", async () => {
  const best = await description("blocks");
  await page.click("#next-phrasing");
  assert.match((await page.textContent("#phrasing")) ?? "", /^2 of the \d+ best/);
  assert.notEqual(await description("blocks"), best);
  const seen = [await description("blocks")];
  for (let step = 0; step < 10; step++) {
    await page.click("#next-phrasing");
    seen.push(await description("blocks"));
  }
  assert.match(seen.join("\n"), /R[AG] [01]\.\d\d/);
});

test("figures export as SVG that needs no style sheet, and as PNG", async () => {
  const drawing = String((await saved(page, '[data-export="blocks"] :text("SVG")')).bytes);
  assert.match(drawing, /^<svg [^>]*xmlns=.*fill="rgb.*library/s);
  const picture = await saved(page, '[data-export="links"] :text("PNG")');
  assert.equal(String(picture.bytes.subarray(1, 4)), "PNG");
});

test("a translation shows the examples behind it, and a slider decodes it again", async () => {
  await align(page, "私は昨日、図書館で本を読んだ。", "");
  assert.ok(await page.locator("#combination .piece").count());
  await page.selectOption("#features-engine", "phrase");
  await aligned(page);
  const tuned = (await page.textContent("#decoded")) ?? "";
  for (const slider of await page.locator("#features input").all()) await slider.press("Home");
  await page.waitForFunction((tuned) => document.getElementById("decoded")?.textContent !== tuned, tuned);
  await page.click("#reset-weights");
  await page.waitForFunction((tuned) => document.getElementById("decoded")?.textContent === tuned, tuned);
});

test("a bitext opens with its Pharaoh file and is scored against gold links", async () => {
  await page.click("#bitext summary");
  await page.setInputFiles("#links-file", upload("a.links", "0-0 1-1\r\n0-0 1-1\r\n"));
  await page.setInputFiles("#gold-file", upload("a.gold", "0-0\n0-0 2-1 1?0\n"));
  await page.setInputFiles("#bitext-file", upload("a.txt", "\ufeff猫 だ ||| cat .\n犬 が 走る|||dogs run\n"));
  // Of four links two are sure, and one of the three sure links is missed: AER = 1 - (2 + 2) / (4 + 3).
  await page.waitForSelector('#bitext-summary:text("precision 50.0, recall 66.7, AER 42.9")');
  await page.fill("#bitext-line", "2");
  await page.waitForSelector('#links-scores:text("precision 50.0, recall 50.0, alignment error rate 50.0")');
  assert.equal(await page.locator("#links-figure .only-other").count(), 2);
});

test("links outside the pair and files of unequal length are refused with the reason", async () => {
  await page.fill("#gold-links", "0-9");
  await page.press("#gold-links", "Enter");
  await page.waitForSelector('#align-error:text("the link 0-9 lies outside this pair")');
  await page.setInputFiles("#gold-file", upload("long.gold", "0-0\n0-0\n0-0\n"));
  await page.waitForSelector('#align-error:text("long.gold has 3 lines, but the bitext has 2")');
  await page.fill("#gold-links", "");
  await page.fill("#file-links", "");
  await page.uncheck("#pair-tokenized");
});

test("at sixty words no two labels overlap, and the page does not scroll sideways", async () => {
  await align(
    page,
    "私は図書館で本を読み、友達は公園で犬と遊び、".repeat(4),
    "I read a book in the library, and my friend played with a dog, ".repeat(4),
  );
  await page.selectOption("#links-style", "lines");
  const overlaps = await page.$$eval("#links-figure .box", (boxes) => {
    const areas = boxes.map((box) => box.getBoundingClientRect());
    const meet = (/** @type {DOMRect} */ a, /** @type {DOMRect} */ b) =>
      a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    return { words: areas.length, overlapping: areas.filter((a) => areas.some((b) => meet(a, b))).length };
  });
  assert.ok(overlaps.words >= 120);
  assert.equal(overlaps.overlapping, 0);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
});
