// The command line beside its peers, on the Tatoeba test set from Japanese to English.
//
// PEER_<NAME> is a shell command that translates standard input, line by line. If it needs tokenized text,
// PEER_<NAME>_BEFORE and PEER_<NAME>_AFTER are filters for its input and output, and are not timed.

import { execFileSync, execSync } from "node:child_process";
import { TAIYAKU } from "../tests/browser/support/site.js";
import { linesOf, median, printTable, ROUNDS, taiyakuCommand, testSet, timed } from "./measure.js";

/** @typedef {Awaited<ReturnType<typeof timed>>} Run */

/** A pop limit at which BLEU on Tatoeba dev is no lower than that of Moses2 at 30. */
const NARROW = 12;

export async function benchNative() {
  const sentences = linesOf(testSet("ja"));
  const peers = Object.keys(process.env).filter((name) => /^PEER_/.test(name) && !/_(BEFORE|AFTER)$/.test(name));
  const systems = [
    system("phrase", taiyakuCommand("phrase")),
    system(`phrase, pop limit ${NARROW}`, `${taiyakuCommand("phrase")} --pop-limit ${NARROW}`),
    system("phrase, two threads", taiyakuCommand("phrase", 2)),
    system("example", taiyakuCommand("example")),
    system("hybrid", taiyakuCommand("hybrid")),
    system("hybrid, two threads", taiyakuCommand("hybrid", 2)),
    ...peers.map((name) => system(name.slice("PEER_".length), process.env[name] ?? "", name)),
  ];
  for (let round = 0; round < ROUNDS; round++) {
    for (const { command, before, starts, wholes } of systems) {
      const input = filtered(before, sentences.join("\n")).trimEnd().split("\n");
      starts.push(await timed(command, input.slice(0, 1)));
      wholes.push(await timed(command, input));
    }
  }

  const figures = systems.map(({ name, after, starts, wholes }) => {
    const translating = (/** @type {"seconds" | "cpuSeconds"} */ clock) =>
      median(wholes.map((run) => run[clock])) - median(starts.map((run) => run[clock]));
    return {
      name,
      bleu: bleuOf(filtered(after, wholes[0]?.output ?? "")),
      start: median(starts.map((run) => run.seconds)),
      speed: sentences.length / translating("seconds"),
      cpuSpeed: sentences.length / translating("cpuSeconds"),
      memory: median(wholes.map((run) => run.megabytes)),
    };
  });
  printTable(
    ["System", "BLEU", "First translation, s", "Sentences a second", "Sentences a CPU second", "Peak memory, MB"],
    figures.map(({ name, bleu, start, speed, cpuSpeed, memory }) => [
      name,
      bleu,
      start.toFixed(2),
      ...[speed, cpuSpeed, memory].map((figure) => figure.toFixed(0)),
    ]),
  );
  const [own, others] = [figures.slice(0, figures.length - peers.length), figures.slice(figures.length - peers.length)];
  const ratios = others.flatMap((peer) =>
    own.map((ours) => [
      `${ours.name} / ${peer.name}`,
      ...[
        ours.start / peer.start,
        ours.speed / peer.speed,
        ours.cpuSpeed / peer.cpuSpeed,
        ours.memory / peer.memory,
      ].map((ratio) => ratio.toFixed(2)),
    ]),
  );
  if (ratios.length > 0) printTable(["Ratio", "First translation", "Speed", "Speed by CPU time", "Memory"], ratios);
}

/**
 * @param {string} name
 * @param {string} command
 * @param {string} [variable] The peer's, which may have filters beside it.
 */
function system(name, command, variable) {
  const [before, after] = ["BEFORE", "AFTER"].map((when) => variable && process.env[`${variable}_${when}`]);
  return { name, command, before, after, starts: /** @type {Run[]} */ ([]), wholes: /** @type {Run[]} */ ([]) };
}

/**
 * @param {string | undefined} filter
 * @param {string} input
 */
function filtered(filter, input) {
  return filter ? execSync(filter, { input, encoding: "utf8" }) : input;
}

/** @param {string} output */
function bleuOf(output) {
  const report = execFileSync(TAIYAKU, ["eval", "--ref", testSet("en")], { input: output, encoding: "utf8" });
  return /BLEU\D*([\d.]+)/.exec(report)?.[1] ?? "?";
}
