// What each set of vector instructions gains in the hybrid engine, on an x86 processor.

import { linesOf, median, printTable, ROUNDS, taiyakuCommand, testSet, translatingSeconds } from "./measure.js";

const SENTENCES = 150;
const LEVELS = { off: "None beyond SSE2", avx2: "AVX2", all: "The widest there are" };

export async function benchSimd() {
  const sentences = linesOf(testSet("ja")).slice(0, SENTENCES);
  const levels = Object.entries(LEVELS).map(([level, name]) => ({ level, name, times: /** @type {number[]} */ ([]) }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { level, times } of levels) {
      const command = `TAIYAKU_SIMD=${level} ${taiyakuCommand("hybrid")}`;
      times.push(await translatingSeconds(command, sentences));
    }
  }
  const plain = median(levels[0]?.times ?? []);
  printTable(
    ["Vector instructions", "Hybrid, CPU ms a sentence", "Gain"],
    levels.map(({ name, times }) => [
      name,
      ((1000 * median(times)) / SENTENCES).toFixed(1),
      (plain / median(times)).toFixed(2),
    ]),
  );
}
