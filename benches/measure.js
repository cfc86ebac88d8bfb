// Timing a command, and printing figures.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { inCheckout, TAIYAKU } from "../tests/browser/support/site.js";

/** Each figure is the median of this many runs, taken in turn with those that it is compared with. */
export const ROUNDS = Number(process.env.ROUNDS ?? 5);

/** @param {string} language */
export const testSet = (language) => inCheckout(`.cache/corpus/test.${language}`);

/** @param {string} path */
export const linesOf = (path) => readFileSync(path, "utf8").replace(/\n$/, "").split("\n");

/** @type {(engine: string, threads?: number) => string} */
export const taiyakuCommand = (engine, threads = 1) =>
  `"${TAIYAKU}" translate --from ja --to en --engine ${engine} --threads ${threads}`;

/**
 * @param {number[]} values
 * @param {number} fraction
 */
export function percentile(values, fraction) {
  return values.toSorted((a, b) => a - b)[Math.ceil(fraction * values.length) - 1] ?? Number.NaN;
}

/** @param {number[]} values */
export const median = (values) => percentile(values, 0.5);

/**
 * Runs a shell command on some lines, under GNU time.
 * @param {string} command
 * @param {string[]} lines
 */
export async function timed(command, lines) {
  const start = performance.now();
  const child = spawn("/usr/bin/time", ["--format", "\n%U %S %M", "sh", "-c", command]);
  child.stdin.on("error", () => {}).end(`${lines.join("\n")}\n`);
  const [output, log, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command} failed:\n${log}`);
  const [user = 0, system = 0, kilobytes = 0] = log.trim().split(/\s+/).slice(-3).map(Number);
  return { output, seconds, cpuSeconds: user + system, megabytes: kilobytes / 1000 };
}

/**
 * Prints a Markdown table.
 * @param {string[]} head
 * @param {string[][]} rows
 */
export function printTable(head, rows) {
  console.log(`\n${[head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n")}`);
}

/**
 * The CPU seconds that a command spends on some lines, less those of loading, which one line measures.
 * @param {string} command
 * @param {string[]} lines
 */
export async function translatingSeconds(command, lines) {
  const loading = await timed(command, lines.slice(0, 1));
  return (await timed(command, lines)).cpuSeconds - loading.cpuSeconds;
}
