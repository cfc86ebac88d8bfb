// The JavaScript package, as `npm pack` makes it, in Node.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { DIST, inCheckout } from "./support/site.js";

const JA_EN = { sourceLanguage: "ja", targetLanguage: "en" };

const project = mkdtempSync(`${tmpdir()}/taiyaku-`);
/** @type {(program: string, ...words: string[]) => string} */
const run = (program, ...words) => execFileSync(program, words, { cwd: project, encoding: "utf8" }).trim();
writeFileSync(`${project}/package.json`, '{ "type": "module" }');
run("npm", "install", "--silent", "--offline", "--no-audit", `./${run("npm", "pack", "--silent", DIST)}`);

/** @type {typeof import("../../www/taiyaku.js")} */
const { Translator, readPairs } = await import(pathToFileURL(`${project}/node_modules/taiyaku/taiyaku.js`).href);
/** @type {number[]} */
const progress = [];
const translator = await Translator.create({
  ...JA_EN,
  glossary: [{ source: "猫", target: "moggy" }],
  monitor: (monitor) =>
    monitor.addEventListener("downloadprogress", (event) => progress.push(/** @type {ProgressEvent} */ (event).loaded)),
});

after(() => {
  translator.destroy();
  rmSync(project, { recursive: true });
});

test("five lines type-check, translate, and let Node exit", () => {
  writeFileSync(
    `${project}/main.js`,
    `import { Translator } from "taiyaku";
    const translator = await Translator.create({ sourceLanguage: "en", targetLanguage: "ja" });
    // @ts-expect-error: without real types this line would pass.
    () => translator.translate(1);
    console.log(await translator.translate("Where is the station?"));`,
  );
  run(inCheckout("node_modules/.bin/tsc"), "--checkJs", "--noEmit", "--strict", "--module", "nodenext", "main.js");
  assert.match(run(process.execPath, "main.js"), /駅/);
});

test("download progress rises from 0 to 1", () => {
  assert.deepEqual([progress[0], progress.at(-1)], [0, 1]);
  assert.deepEqual(progress, [...new Set(progress)].sort());
});

test("availability tells the pairs that the model has, whatever the region", async () => {
  assert.equal(await Translator.availability({ sourceLanguage: "ja-JP", targetLanguage: "EN-us" }), "available");
  assert.equal(await Translator.availability({ sourceLanguage: "ja", targetLanguage: "fr" }), "unavailable");
});

test("the stream joins up to the whole translation, which obeys the glossary", async () => {
  const text = " 猫が好きです。駅はどこですか。\n\n水をください。\n";
  const pieces = [];
  for await (const piece of translator.translateStreaming(text)) pieces.push(piece);
  assert.ok(pieces.length >= 3);
  assert.equal(pieces.join(""), await translator.translate(text));
  assert.match(pieces.join(""), /moggy.*station.*\n\n.*water.*\n$/i);
});

test("offsets count UTF-16 code units", async () => {
  const text = "😀𠮷 こんにちは。😀駅はどこですか。";
  const detailed = await translator.translateDetailed(text);
  const linked = detailed.sentences.flatMap(({ sourceSpan, targetSpan, sourceWords, renderings: [best] }) => {
    const [source, target] = [text.slice(sourceSpan.start), detailed.text.slice(targetSpan.start)];
    return best.links.map((link) => {
      const [from, to] = [sourceWords[link.source]?.span, best.words[link.target]?.span];
      return `${source.slice(from?.start, from?.end)} ${target.slice(to?.start, to?.end)}`;
    });
  });
  assert.ok(linked.includes("駅 station"), String(linked));
  const { sourceWords } = await translator.align("😀駅", "the station 😀");
  assert.deepEqual(sourceWords.at(-1)?.span, { start: 2, end: 3 });
});

test("HTML keeps its markup around the matching words", async () => {
  const translation = await translator.translate("<p><b>駅</b>はどこですか。</p><code>駅</code>", { html: true });
  assert.match(translation, /^<p>.*<b>[^<]*station[^<]*<\/b>.*<\/p><code>駅<\/code>$/);
});

test("a file of pairs is read, and named if it cannot be", async () => {
  const { pairs } = await readPairs(new File(["猫,cat\n"], "terms.csv"), JA_EN);
  assert.deepEqual(pairs, [{ source: "猫", target: "cat" }]);
  await assert.rejects(readPairs(new File([""], "empty.csv"), JA_EN), /empty\.csv/);
});

test("errors have the names that the web platform gives them", async () => {
  // @ts-expect-error: the target language is missing.
  await assert.rejects(Translator.create({ sourceLanguage: "ja" }), TypeError);
  await assert.rejects(Translator.create({ ...JA_EN, targetLanguage: "not a tag" }), RangeError);
  await assert.rejects(Translator.create({ ...JA_EN, targetLanguage: "fr" }), { name: "NotSupportedError" });
  await assert.rejects(Translator.create({ ...JA_EN, modelUrl: project }), { name: "NetworkError" });
  await assert.rejects(Translator.create({ ...JA_EN, signal: AbortSignal.abort() }), { name: "AbortError" });
  await assert.rejects(translator.translate("猫".repeat(translator.inputQuota + 1)), { name: "QuotaExceededError" });
});

test("a signal stops one call, and destroying stops one translator", async () => {
  const other = await Translator.create(JA_EN);
  const controller = new AbortController();
  const aborted = other.translate("猫が好きです。", { signal: controller.signal });
  controller.abort(new Error("enough"));
  await assert.rejects(aborted, /enough/);
  assert.match(await other.translate("猫が好きです。"), /cat/i);

  const pending = other.translate("猫が好きです。");
  other.destroy();
  await assert.rejects(pending, { name: "AbortError" });
  assert.match(await translator.translate("猫が好きです。"), /moggy/i);
});

test("odd arguments give an error or a result, and never crash the worker", async () => {
  assert.equal(typeof (await translator.translate("\ud800\0猫\udfff")), "string");
  const choices = [{ source: { start: 5, end: 99 }, text: "xyzzy" }];
  assert.doesNotMatch((await translator.translateSentence("猫", { choices })).renderings[0].text, /xyzzy/);
  await assert.rejects(translator.translate("猫", { nbest: -1 }), { name: "OperationError" });
  assert.deepEqual(await translator.alternatives("猫", { start: 7, end: 3 }), []);
  assert.deepEqual((await translator.align("", "")).links, []);
});
