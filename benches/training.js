// Trains and tunes both directions of the phrase engine, beside the peer's pipeline if there is one.
//
// TRAINING_PEER is a shell command that does the same. It runs once, as it may take half an hour.

import { rmSync } from "node:fs";
import { inCheckout, TAIYAKU } from "../tests/browser/support/site.js";
import { printTable, timed } from "./measure.js";

export async function benchTraining() {
  const [folder, corpus] = [inCheckout(".cache/training"), inCheckout(".cache/corpus")];
  const options = [
    `--corpus "${corpus}/train.tsv" --dev "${corpus}/dev.tsv" --recipe "${inCheckout("models/recipes/shipped.toml")}"`,
    `--checkpoints "${folder}/stages" --out "${folder}/model"`,
  ];
  const commands = ["--from ja --to en", "--from en --to ja"].map(
    (direction) => `"${TAIYAKU}" train ${direction} ${options.join(" ")}`,
  );
  rmSync(folder, { recursive: true, force: true });
  const ours = await timed(commands.join(" && "), []);
  const peer = process.env.TRAINING_PEER ? await timed(process.env.TRAINING_PEER, []) : undefined;
  printTable(
    ["Training both directions", "CPU seconds", "Peak memory, MB"],
    Object.entries(peer ? { Taiyaku: ours, Peer: peer } : { Taiyaku: ours }).map(([name, run]) => [
      name,
      run.cpuSeconds.toFixed(0),
      run.megabytes.toFixed(0),
    ]),
  );
  if (peer) console.log(`\nRatio of CPU time: ${(ours.cpuSeconds / peer.cpuSeconds).toFixed(2)}`);
}
