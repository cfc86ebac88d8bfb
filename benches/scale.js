// The time and memory of training, from 20,000 pairs to ten times the words of the Tatoeba training set.
//
// LARGE_CORPUS names a TSV file of other Japanese-English pairs. Perturbed copies of Tatoeba make up the rest,
// so the large models say nothing about quality.

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { inCheckout, TAIYAKU } from "../tests/browser/support/site.js";
import { linesOf, printTable, timed } from "./measure.js";
import { scatterPlots } from "./plot.js";

const FOLDER = inCheckout(".cache/scale");
const PLOT = inCheckout("docs/plots/scale.svg");

/** @typedef {{ name: string, pairs: string[], series: string, limit?: string }} Case */

export async function benchScale() {
  const tatoeba = linesOf(inCheckout(".cache/corpus/train.tsv"));
  const large = toppedUp(process.env.LARGE_CORPUS ? linesOf(process.env.LARGE_CORPUS) : [], tatoeba);
  const tenth = (/** @type {string[]} */ pairs) => pairs.filter((_, at) => at % 10 === 0);
  /** @type {Case[]} */
  const cases = [
    { name: "A tenth of Tatoeba", pairs: tenth(tatoeba), series: "Tatoeba" },
    { name: "Tatoeba", pairs: tatoeba, series: "Tatoeba" },
    { name: "A tenth of the large corpus", pairs: tenth(large), series: "Large corpus, 2 GB limit", limit: "2GB" },
    { name: "The large corpus", pairs: large, series: "Large corpus, 2 GB limit", limit: "2GB" },
  ];
  /** @type {(Case & { words: number, cpuSeconds: number, megabytes: number })[]} */
  const runs = [];
  for (const one of cases) runs.push({ ...one, words: wordsOf(one.pairs) / 1e6, ...(await train(one)) });
  printTable(
    ["Corpus", "Pairs", "English words, millions", "Limit", "CPU seconds", "For a million words", "Peak memory, MB"],
    runs.map(({ name, pairs, words, limit, cpuSeconds, megabytes }) => [
      name,
      pairs.length.toLocaleString("en"),
      words.toFixed(2),
      limit ?? "",
      ...[cpuSeconds, cpuSeconds / words, megabytes].map((figure) => figure.toFixed(0)),
    ]),
  );
  const points = (/** @type {"cpuSeconds" | "megabytes"} */ measure) =>
    runs.map((run) => ({ x: run.words, y: run[measure], series: run.series }));
  const panels = { "CPU seconds": points("cpuSeconds"), "Peak memory, MB": points("megabytes") };
  writeFileSync(PLOT, scatterPlots("English words, millions", panels));
}

/** @param {Case} one */
async function train({ pairs, limit }) {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/corpus.tsv`, `${pairs.join("\n")}\n`);
  const options = [
    `--from ja --to en --corpus "${FOLDER}/corpus.tsv" --out "${FOLDER}/model"`,
    `--recipe "${inCheckout("models/recipes/shipped.toml")}"`,
    limit ? `--memory-limit ${limit}` : "",
  ];
  const run = await timed(`"${TAIYAKU}" train ${options.join(" ")} 2>>"${FOLDER}.log"`, []);
  rmSync(FOLDER, { recursive: true });
  return run;
}

/** @param {string[]} pairs */
function wordsOf(pairs) {
  return pairs.reduce((sum, pair) => sum + pair.split(" ").length, 0);
}

/**
 * @param {string[]} others
 * @param {string[]} tatoeba
 */
function toppedUp(others, tatoeba) {
  const pairs = others.concat(tatoeba);
  for (let at = 0, missing = 10 * wordsOf(tatoeba) - wordsOf(pairs); missing > 0; at++) {
    const copy = perturbed(tatoeba[at % tatoeba.length] ?? "", 1 + Math.floor(at / tatoeba.length));
    pairs.push(copy);
    missing -= wordsOf([copy]);
  }
  return pairs;
}

/**
 * Each copy changes a fifth of the kanji and of the longer English words, and so brings new words and phrases.
 * @param {string} pair
 * @param {number} copy
 */
function perturbed(pair, copy) {
  const isChosen = (/** @type {string} */ text) => (text.charCodeAt(0) + text.length + copy) % 5 === 0;
  return pair
    .replace(/[一-龠]/g, (kanji) => (isChosen(kanji) ? String.fromCharCode(kanji.charCodeAt(0) + copy) : kanji))
    .replace(/[a-z]{4,}/g, (word) => (isChosen(word) ? word + "x".repeat(copy) : word));
}
