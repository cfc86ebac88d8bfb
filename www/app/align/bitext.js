// A bitext with its Pharaoh files, whose lines belong together by their numbers.

import { readText } from "../../taiyaku.js";
import { byId } from "../dom.js";
import { say } from "../wording.js";
import { parsePharaoh, score } from "./links.js";

/** @typedef {{ source: string, target: string, links: string, gold: string }} Row */

const INPUTS = ["bitext-file", "links-file", "gold-file"].map((id) => byId(id, HTMLInputElement));

/**
 * Calls back with the chosen line whenever a file or the line number changes.
 * @param {(row: Row) => void} onRow
 * @param {(error: unknown) => void} onError
 */
export function startBitext(onRow, onError) {
  const position = byId("bitext-line", HTMLInputElement);
  /** @type {(string[] | undefined)[]} */
  let files = [];

  function showLine() {
    const [pairs, links, gold] = files;
    if (!pairs || !position.value || !position.checkValidity()) return;
    const index = position.valueAsNumber - 1;
    const line = pairs[index] ?? "";
    const [source = "", target = ""] = line.split(line.includes("|||") ? "|||" : "\t").map((side) => side.trim());
    if (source && target) onRow({ source, target, links: links?.[index] ?? "", gold: gold?.[index] ?? "" });
    else onError(new Error(`line ${index + 1} is not a sentence pair. Put ||| or a tab between its two sides`));
  }

  async function open() {
    byId("bitext-position").hidden = true;
    files = [];
    const read = await Promise.all(INPUTS.map((input) => linesOf(input.files?.[0])));
    const [pairs, links, gold] = read;
    if (!pairs) return;
    for (const [at, lines] of read.entries()) {
      // Pairs without links leave empty lines, which an editor may have trimmed from the end.
      if (lines && (lines.length < pairs.length - 1 || lines.slice(pairs.length).some((line) => line.trim()))) {
        const name = INPUTS[at]?.files?.[0]?.name;
        throw new Error(
          `${name} has ${lines.length} lines, but the bitext has ${pairs.length}. They must match line by line`,
        );
      }
    }
    const scored =
      links && gold?.map((line, at) => ({ links: parsePharaoh(links[at] ?? ""), gold: parsePharaoh(line) }));
    say(byId("bitext-summary"), scored ? "bitextScores" : "bitextLength", {
      count: pairs.length,
      ...score(scored ?? []),
    });
    files = read;
    Object.assign(position, { max: pairs.length, value: 1 });
    byId("bitext-position").hidden = false;
    showLine();
  }

  for (const input of INPUTS) input.addEventListener("change", () => open().catch(onError));
  position.addEventListener("input", showLine);
}

/** @param {File | undefined} file */
async function linesOf(file) {
  return file && (await readText(file)).replace(/(\r\n?|\n)$/, "").split(/\r\n?|\n/);
}
