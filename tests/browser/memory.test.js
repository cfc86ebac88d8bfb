// My translations: the glossary, the memory, and a model of the user's own.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { after, before, test } from "node:test";
import { align, goTo, saved, settled, translate, upload } from "./support/browser.js";
import { TAIYAKU } from "./support/site.js";
import { visit } from "./support/visit.js";

const MARKUP = '<img src="x" id="injected"><b id="injected">';

const { site, context, page, close } = await visit();
before(() => page.goto(site.url));
after(close);

/**
 * @param {"glossary" | "memory"} kind
 * @param {string} source
 * @param {string} [target]
 */
async function add(kind, source, target) {
  await openList(kind);
  await page.fill("#entry-source", source);
  if (kind === "glossary") await page.setChecked("#entry-keep", target === undefined);
  if (target) await page.fill("#entry-target", target);
  await page.press("#entry-source", "Enter");
  await page.locator("#entries li", { hasText: source }).first().waitFor();
}

/** @param {"glossary" | "memory"} kind */
async function openList(kind) {
  await goTo(page, "memory");
  await page.check(`#kinds [value="${kind}"]`);
  await page.selectOption("#entry-direction", "ja en");
}

/**
 * @param {string} name
 * @param {string | Buffer} contents
 */
async function importFile(name, contents) {
  await page.setInputFiles("#import-file", upload(name, contents));
  await page.waitForSelector(`#entry-report:has-text("${name}")`);
  return (await page.textContent("#entry-report")) ?? "";
}

test("a correction survives a reload, and helps a similar sentence", async () => {
  const similar = "私は毎朝公園で座禅を組みます。";
  assert.doesNotMatch(await translate(page, similar), /zazen meditation/);
  await translate(page, "私は毎朝お寺で座禅を組みます。");
  await page.click("#correct");
  await page.fill("#correction-target", "I do zazen meditation at the temple every morning.");
  await page.click("#save-correction");
  await page.waitForSelector('#toast[data-t="corrected"]');

  await page.reload();
  assert.equal(await settled(page), "I do zazen meditation at the temple every morning.");
  assert.match(await translate(page, similar), /zazen meditation.*park/);
  assert.match(await translate(page, "彼は毎朝お寺で座禅を組みます。"), /^He .*zazen meditation/);
  assert.match(await translate(page, "彼女は毎朝お寺で座禅を組みます。"), /^She .*zazen meditation/);
});

test("every engine obeys the glossary, in both directions, and leaves a do-not-translate term alone", async () => {
  await add("glossary", "猫", "moggy");
  await add("glossary", "桜");
  await goTo(page, "translate");
  for (const engine of ["phrase", "example", "hybrid"]) {
    await page.selectOption("#engine", engine);
    const translation = await translate(page, "私は猫と桜が好きです。");
    assert.match(translation, /moggy/i, engine);
    assert.match(translation, /桜/, engine);
  }
  assert.match(await translate(page, "I have a moggy."), /猫/);
});

test("an entry can be searched for, edited, deleted and brought back, and a second tab follows", async () => {
  const other = await context.newPage();
  await other.goto(`${site.url}#memory`);
  await other.waitForSelector('#entries :text("moggy")');

  await openList("glossary");
  await page.fill("#entry-search", "MOG");
  assert.equal(await page.locator("#entries li").count(), 1);
  await page.click('#entries [data-label="edit"]');
  await page.fill('#entries input[lang="en"]', "moggie");
  await page.keyboard.press("Enter");
  await other.waitForSelector('#entries :text("moggie")');
  await page.click('#entries [data-label="delete"]');
  await other.waitForSelector('#glossary-count:text("(1)")');
  await page.click('#entry-report [data-t="undo"]');
  await other.waitForSelector('#glossary-count:text("(2)")');
  await page.fill("#entry-search", "");
  await other.close();
});

test("markup in the input, the glossary and imported files stays text", async () => {
  await add("glossary", "犬", MARKUP);
  await openList("memory");
  await importFile("markup.tsv", `これは罠です。\tThis is ${MARKUP}.\n`);
  assert.ok((await page.textContent("#entries"))?.includes(MARKUP));
  await goTo(page, "translate");
  assert.equal(
    (await translate(page, `これは罠です。\n私は犬が好きです。\n猫がいます。${MARKUP}`)).split("<img").length,
    4,
  );
  await page.locator("#translation .word").first().click();
  await page.waitForSelector("#word-details .phrase-pair");
  await goTo(page, "align");
  await align(page, `犬${MARKUP}`, "");
  assert.equal(await page.locator("#injected").count(), 0);
});

test("each export format imports again unchanged", async () => {
  await openList("glossary");
  const rows = () => page.locator("#entries li").allTextContents();
  assert.match(await importFile("terms.csv", 'ja,en\n和,"=SUM(1,2)"\n'), /Imported 1 /);
  const before = (await rows()).sort();
  for (const format of ["tmx", "tsv", "csv"]) {
    await page.selectOption("#export-format", format);
    const { name, bytes } = await saved(page, "#export");
    await page.click("#delete-entries");
    await page.waitForSelector('#glossary-count:text("(0)")');
    await importFile(name, bytes);
    assert.deepEqual((await rows()).sort(), before, format);
  }
});

test("a row that is skipped is named, and a file with no pairs is refused", async () => {
  await openList("memory");
  assert.match(
    await importFile("gap.tsv", "雨です。\tIt is raining.\n片方だけ\t\n雪です。\tIt is snowing.\n"),
    /Imported 2 .*Line 2/,
  );
  await importFile("empty.tmx", "");
  assert.equal(await page.locator("#entry-report .error").count(), 1);
});

test("twenty thousand pairs import, and are used after a reload", async () => {
  await openList("memory");
  const rows = Array.from({ length: 20_000 }, (_, at) => `部品${at}を箱に入れます。\tPart ${at} goes in the crate.\n`);
  assert.match(await importFile("large.tsv", rows.join("")), /Imported 20,000/);
  await goTo(page, "translate");
  await page.fill("#source", "部品19999を箱に入れます。");
  await page.reload();
  assert.equal(await settled(page), "Part 19999 goes in the crate.");
});

test("a model that `taiyaku train` made for another pair opens from disk", async (t) => {
  const folder = mkdtempSync(`${tmpdir()}/taiyaku-`);
  t.after(() => rmSync(folder, { recursive: true }));
  const animals = [
    ["Hund", "dog"],
    ["Vogel", "bird"],
    ["Fisch", "fish"],
    ["Fuchs", "fox"],
  ];
  const deeds = [
    ["schläft", "sleeps"],
    ["isst", "eats"],
    ["schwimmt", "swims"],
    ["wartet", "waits"],
  ];
  const rows = animals.flatMap(([tier, animal]) =>
    deeds.map(([tut, does]) => `Der ${tier} ${tut}.\tThe ${animal} ${does}.\n`),
  );
  writeFileSync(`${folder}/corpus.tsv`, rows.join("").repeat(8));
  const train = ["train", "--from", "de", "--to", "en", "--corpus", `${folder}/corpus.tsv`, "--out", `${folder}/model`];
  execFileSync(TAIYAKU, train, { stdio: "pipe" });

  await goTo(page, "about");
  await page.setInputFiles("#model-folder", `${folder}/model`);
  await page.waitForSelector('#model-state:has-text("German → English")');
  await goTo(page, "translate");
  await page.selectOption("#direction", "de en");
  assert.match(await translate(page, "Der Fuchs schwimmt."), /fox swims/);
});
