// The wasm module in Chromium and the native binary translate alike.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { DIST, inCheckout, TAIYAKU } from "./support/site.js";
import { visit } from "./support/visit.js";

const SENTENCES = 200;

const { site, page, close } = await visit({ serviceWorkers: "block" });
before(() => page.goto(`${site.url}#about`));
after(close);

for (const [from, to] of /** @type {const} */ ([
  ["ja", "en"],
  ["en", "ja"],
])) {
  for (const engine of /** @type {const} */ (["phrase", "example", "hybrid"])) {
    test(`${from} to ${to}, ${engine} engine: ${SENTENCES} sentences come out identical`, async () => {
      const lines = readFileSync(inCheckout(`.cache/corpus/dev.${from}`), "utf8")
        .split("\n")
        .slice(0, SENTENCES);
      assert.equal(lines.length, SENTENCES);
      const inBrowser = page.evaluate(
        async ({ url, lines, engine, ...pair }) => {
          /** @type {typeof import("../../www/taiyaku.js")} */
          const { Translator } = await import(url);
          const translator = await Translator.create(pair);
          return Promise.all(lines.map((line) => translator.translate(line, { engine })));
        },
        { url: `${site.url}taiyaku.js`, lines, engine, sourceLanguage: from, targetLanguage: to },
      );
      const command = ["translate", "--models", `${DIST}/models`, "--from", from, "--to", to, "--engine", engine];
      const native = execFileSync(TAIYAKU, command, { input: lines.join("\n"), encoding: "utf8" });
      assert.deepEqual(await inBrowser, native.replace(/\n$/, "").split("\n"));
    });
  }
}
