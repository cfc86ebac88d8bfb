// The translate page, with the real models.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { assertEnglish, JAPANESE, offlineState, saved, settled, translate, upload } from "./support/browser.js";
import { visit } from "./support/visit.js";

const STATION = "ホテルに一番近い駅はどこですか";

const { site, context, page, close } = await visit({ permissions: ["clipboard-read", "clipboard-write"] });
before(() => page.goto(site.url));
after(close);

test("typing Japanese gives English, computed in a worker", async () => {
  await page.click("#source");
  await page.keyboard.type(STATION);
  assertEnglish(await settled(page), /station/i);
  assert.equal(page.workers().length, 1);
});

test("English is detected, and swapping turns the translation into the source", async () => {
  const japanese = await translate(page, "I like cats.");
  assert.match(japanese, /猫|ネコ|ねこ/);
  assert.equal(await page.textContent("#target-language"), "Japanese");
  await page.click("#swap");
  assertEnglish(await settled(page), /cat/i);
  assert.equal(await page.inputValue("#source"), japanese);
});

test("a chosen direction overrides the script", async () => {
  await page.selectOption("#direction", "ja en");
  assert.equal(await translate(page, "I like cats."), "I like cats.");
  await page.selectOption("#direction", "");
  assert.match(await settled(page), JAPANESE);
});

test("paragraphs and line breaks are kept, also through edits in the middle", async () => {
  assert.match(
    await translate(page, "猫が好きです。\n\n駅はどこですか。\n水をください。"),
    /^.*cat.*\n\n.*station.*\n.*water.*$/i,
  );
  assert.match(
    await translate(page, "猫が好きです。\n\n犬がいます。\n本を読む。\n水をください。"),
    /^.*cat.*\n\n.*dog.*\n.*book.*\n.*water.*$/i,
  );
  assert.match(await translate(page, "水をください。"), /^.*water.*$/i);
  assert.equal(await translate(page, ""), "");
});

test("nothing is translated in the middle of IME composition", async () => {
  await page.focus("#source");
  const ime = await context.newCDPSession(page);
  await ime.send("Input.imeSetComposition", { text: "ねこ", selectionStart: 2, selectionEnd: 2 });
  assert.equal(await page.inputValue("#source"), "ねこ");
  assert.equal(await settled(page), "");
  await ime.send("Input.insertText", { text: "猫" });
  assertEnglish(await settled(page), /cat/i);
});

test("hovering over a word lights its counterpart, from either side", async () => {
  await translate(page, "駅はどこですか。");
  const station = page.locator("#translation .word", { hasText: /station/i });
  await station.hover();
  const lit = await page.locator("#source-marks .lit").first().boundingBox();
  assert.ok(lit);
  await page.mouse.move(0, 0);
  await page.waitForSelector("#translation .lit", { state: "detached" });
  await page.mouse.move(lit.x + lit.width / 2, lit.y + lit.height / 2);
  await station.and(page.locator(".lit")).waitFor();
  await page.locator("#word-details .headword", { hasText: "駅" }).first().waitFor();
});

test("choosing another translation of a phrase decodes the sentence around it", async () => {
  const first = await translate(page, "私は昨日、大きな犬を見ました。");
  await page.locator("#translation .word", { hasText: /dog/i }).click();
  const other = page.locator('#word-details [aria-pressed="false"]').first();
  const wording = (await other.textContent()) ?? "";
  await other.click();
  await page.waitForSelector('#word-details [data-t="undoChoices"]');
  assert.ok((await settled(page)).toLowerCase().includes(wording.toLowerCase()));
  await page.click('#word-details [data-t="undoChoices"]');
  await page.waitForSelector('#word-details [data-t="undoChoices"]', { state: "detached" });
  assert.equal(await settled(page), first);
});

test("another rendering of the sentence can be picked, and similar sentences are credited", async () => {
  await translate(page, STATION);
  const other = page
    .locator('#sentence-card:not([inert]) #renderings [aria-pressed="false"]', { hasText: /station/i })
    .first();
  const wording = await other.textContent();
  await other.click();
  assert.equal(await settled(page), wording);
  assert.match((await page.getAttribute("#similar a", "href")) ?? "", /^https:\/\/tatoeba\.org\/sentences\/show\/\d+$/);
});

test("a word that no model knows is marked", async () => {
  await translate(page, "I bought a zqxwvt yesterday.");
  assert.ok(await page.locator("#translation :is(.unknown, .guessed)").count());
  assert.match((await page.textContent("#remarks")) ?? "", /unknown|guessed/);
});

test("readings come as furigana or romaji", async () => {
  await translate(page, "私は水を飲む。");
  await page.selectOption("#readings", "kana");
  await page.waitForSelector("#source-reading rt");
  assert.deepEqual(await page.locator("#source-reading rt").allTextContents(), ["わたし", "みず", "の"]);
  await page.selectOption("#readings", "romaji");
  assert.equal(await page.textContent("#source-reading.romaji"), "watashi wa mizu o nomu.");
  await page.selectOption("#readings", "");
});

test("a share link carries the text in its fragment, which no server sees", async () => {
  const translation = await translate(page, "Secret & safe #1?");
  await page.click("#copy");
  await page.waitForSelector('#toast[data-t="copied"]');
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), translation);
  await page.click("#share");
  await page.waitForSelector('#toast[data-t="linkCopied"]');
  const link = await page.evaluate(() => navigator.clipboard.readText());
  assert.ok(link.startsWith(`${site.url}#`));

  const other = await context.newPage();
  await other.goto(link);
  assert.equal(await settled(other), translation);
  await other.close();
  assert.ok(site.requests.every(({ url }) => !url.includes("Secret")));
});

test("speech is offered only with a voice on the device, and reads the text in that voice", async () => {
  const other = await context.newPage();
  // A headless browser has no voices.
  await other.addInitScript(() => {
    const voices = [
      { name: "remote", lang: "ja-JP", localService: false },
      { name: "local", lang: "en-GB", localService: true },
    ];
    const speak = ({ text, voice }) => Object.assign(window, { spoken: [voice.name, text] });
    Object.defineProperty(window, "speechSynthesis", { value: { getVoices: () => voices, speak } });
    window.SpeechSynthesisUtterance = class {
      constructor(text) {
        this.text = text;
      }
    };
  });
  await other.goto(`${site.url}#translate?text=猫が好きです。`);
  const translation = await settled(other);
  assert.equal(await other.isVisible("#speak-source"), false);
  await other.click("#speak-target");
  assert.deepEqual(await other.evaluate("spoken"), ["local", translation]);
  await other.close();
});

test("a Shift_JIS file opens, and its translation is saved", async () => {
  const shiftJis = Buffer.from("944c82aa8d4482ab82c582b78142", "hex");
  await page.setInputFiles("#open-file", upload("note.txt", shiftJis));
  await page.waitForSelector('#source-mirror:text("猫が好きです。")', { state: "attached" });
  const translation = await settled(page);
  const file = await saved(page, "#save");
  assert.deepEqual([file.name, String(file.bytes)], ["note.en.txt", translation]);
});

test("a long text can be cancelled and continued, and forty sentences in give forty out", async () => {
  const text = Array.from({ length: 40 }, (_, at) => `私は本を${at + 101}冊持っています。`).join("\n");
  // In one task, so that no machine is fast enough to finish first.
  await page.$eval(
    "#source",
    (area, text) => {
      Object.assign(area, { value: text }).dispatchEvent(new Event("input"));
      document.getElementById("cancel")?.click();
    },
    text,
  );
  assert.doesNotMatch(await settled(page), /140/);
  await page.click('#cancel[data-t="resume"]');
  const numbers = (await settled(page)).split("\n").map((line) => Number(/\d+/.exec(line)));
  assert.deepEqual(
    numbers,
    Array.from({ length: 40 }, (_, at) => at + 101),
  );
});

test("a long text is laid out in blocks, which change none of its spaces or line breaks", async () => {
  await page.selectOption("#engine", "phrase");
  const sentence = await translate(page, "猫が好きです。");
  const paragraphs = (counts, text, space) => counts.map((count) => Array(count).fill(text).join(space)).join("\n\n");
  for (const counts of [[50, 13, 3], [2, 13, 45], [1]]) {
    assert.equal(await translate(page, paragraphs(counts, "猫が好きです。", "")), paragraphs(counts, sentence, " "));
    assert.equal((await page.locator("#translation .divider").count()) > 0, counts.length > 1);
  }
  await page.selectOption("#engine", "hybrid");
});

test("when the worker dies it is started again, and the text is kept", async () => {
  await translate(page, "猫が好きです。");
  const [worker] = page.workers();
  assert.ok(worker);
  await Promise.all([worker.waitForEvent("close"), worker.evaluate(() => setTimeout(() => self.close()))]);
  assertEnglish(await translate(page, "猫が好きです。犬も好きです。"), /cat.*dog/i);
});

test("the interface switches to Japanese, and that and the text survive a reload", async () => {
  await offlineState(page, "ready");
  await page.click("#interface-language");
  await page.reload();
  await settled(page);
  assert.equal(await page.getAttribute("html", "lang"), "ja");
  assert.equal(await page.textContent("nav [aria-current]"), "翻訳");
  assert.equal(await page.inputValue("#source"), "猫が好きです。犬も好きです。");
  assert.deepEqual(await page.locator("[data-t]:empty").allTextContents(), []);
});
