// Word links and phrase blocks as a matrix, with the source across and the target down.

import { svg } from "../dom.js";
import { figure, widest } from "./figure.js";
import { describeLinks } from "./lines-figure.js";

/** @import { Block } from "../../taiyaku.js" */
/** @import { Words } from "./lines-figure.js" */
/** @import { DrawnLink } from "./links.js" */

const SMALLEST_CELL = 16;
const LARGEST_CELL = 30;
const MARGIN = 8;
/** Room on the right for the blocks' labels, and for the last slanted word. */
const LABEL_ROOM = 62;
const SLANT = 60;
const WRITTEN_DOWNWARD = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u;

/**
 * @param {Words} words
 * @param {DrawnLink[]} links
 * @param {Block[]} blocks
 * @param {number} room The width at hand.
 */
export function matrixFigure(words, links, blocks, room) {
  const left = widest(words.target) + 2 * MARGIN;
  const isUpright = words.source.some((word) => WRITTEN_DOWNWARD.test(word));
  const top = widest(words.source) + 2 * MARGIN;
  const fitting = Math.floor((room - left - LABEL_ROOM) / words.source.length);
  const cell = Math.min(LARGEST_CELL, Math.max(SMALLEST_CELL, fitting));
  const x = (/** @type {number} */ column) => left + column * cell;
  const y = (/** @type {number} */ row) => top + row * cell;
  const [right, bottom] = [x(words.source.length), y(words.target.length)];
  const wordClass = cell < 20 ? "small" : undefined;

  const columns = Array.from({ length: words.source.length + 1 }, (_, at) => `M${x(at)} ${top}V${bottom}`);
  const rows = Array.from({ length: words.target.length + 1 }, (_, at) => `M${left} ${y(at)}H${right}`);
  const sourceLabels = words.source.map((word, at) => {
    const foot = `translate(${x(at + 0.5)} ${top - MARGIN})`;
    const lie = isUpright
      ? { "writing-mode": "tb", "text-anchor": "end", transform: foot }
      : { transform: `${foot} rotate(${-SLANT})` };
    return svg("text", { class: wordClass, ...lie }, word);
  });
  const targetLabels = words.target.map((word, at) =>
    svg("text", { class: wordClass, x: left - MARGIN, y: y(at + 0.5), "text-anchor": "end" }, word),
  );
  const cells = links.map(({ source, target, className }) => {
    const place = { x: x(source + 0.22), y: y(target + 0.22), width: 0.56 * cell, height: 0.56 * cell, rx: 2 };
    const title = svg("title", {}, `${words.source[source]} – ${words.target[target]} (${source}-${target})`);
    return svg("rect", { class: `cell ${className}`, ...place }, title);
  });
  const labelled = blocks.map((block) => {
    const { source, target, pattern } = block;
    const size = { width: (source.end - source.start) * cell, height: Math.max(2, (target.end - target.start) * cell) };
    const labelPlace = { x: right + MARGIN, y: y((target.start + target.end) / 2) };
    return svg(
      "g",
      { class: pattern },
      svg("rect", { class: "block", x: x(source.start), y: y(target.start), ...size, rx: 3 }),
      // A phrase that became no word has no row for a label.
      target.end > target.start ? svg("text", { class: "small", ...labelPlace }, labelOf(block)) : undefined,
    );
  });

  const grid = svg("path", { class: "grid", d: [...columns, ...rows].join("") });
  const description = blocks.length > 0 ? describeBlocks(words, blocks) : describeLinks(words, links);
  const children = [grid, ...labelled, ...cells, ...sourceLabels, ...targetLabels];
  return figure(right + LABEL_ROOM, bottom + MARGIN, description, children);
}

/** @param {Block} block */
function labelOf({ pattern, patternProbability }) {
  return patternProbability === null ? pattern : `${pattern} ${patternProbability.toFixed(2)}`;
}

/**
 * @param {Words} words
 * @param {Block[]} blocks
 */
function describeBlocks(words, blocks) {
  /** @type {(side: "source" | "target", block: Block) => string} */
  const text = (side, block) => words[side].slice(block[side].start, block[side].end).join(" ");
  return blocks.map((block) => `${text("source", block)}: ${text("target", block)}, ${labelOf(block)}`).join("; ");
}
