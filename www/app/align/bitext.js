// A bitext with its Pharaoh files, whose lines belong together by their numbers.

import { readText } from "../../taiyaku.js";
import { byId } from "../dom.js";
import { say } from "../wording.js";
import { matchLines, sidesOf } from "./lines.js";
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
    const [source, target] = sidesOf(pairs[index] ?? "");
    if (source && target) onRow({ source, target, links: links?.[index] ?? "", gold: gold?.[index] ?? "" });
    else onError(new Error(`line ${index + 1} is not a sentence pair. Put ||| or a tab between its two sides`));
  }

  async function open() {
    byId("bitext-position").hidden = true;
    files = [];
    const read = await Promise.all(INPUTS.map((input) => namedText(input.files?.[0])));
    if (!read[0]) return;
    const [pairs = [], links, gold] = matchLines(read);
    const scored =
      links &&
      gold &&
      pairs.map((_, at) => ({ links: parsePharaoh(links[at] ?? ""), gold: parsePharaoh(gold[at] ?? "") }));
    say(byId("bitext-summary"), scored ? "bitextScores" : "bitextLength", {
      count: pairs.length,
      ...score(scored ?? []),
    });
    files = [pairs, links, gold];
    Object.assign(position, { max: pairs.length, value: 1 });
    byId("bitext-position").hidden = false;
    showLine();
  }

  for (const input of INPUTS) input.addEventListener("change", () => open().catch(onError));
  position.addEventListener("input", showLine);
}

/** @param {File | undefined} file */
async function namedText(file) {
  return file && { name: file.name, text: await readText(file) };
}
