// Word links as lines: between two rows where they fit, and between two columns for a long pair.

import { svg } from "../dom.js";
import { figure, widest, widthOf } from "./figure.js";

/** @import { Side } from "../../taiyaku.js" */
/** @import { DrawnLink } from "./links.js" */

/** @typedef {Record<Side, string[]>} Words */
/** @typedef {{ x: number, y: number, width: number }} Box The left, the middle height and the width. */

const BOX_HEIGHT = 28;
const PADDING = 8;
const GAP = 5;
const INDEX_ROOM = 20;
const ROW_DISTANCE = 130;

/**
 * @param {Words} words
 * @param {DrawnLink[]} links
 * @param {number} room The width at hand.
 */
export function linesFigure(words, links, room) {
  const rowWidth = (/** @type {string[]} */ row) => row.reduce((sum, word) => sum + boxWidth(word) + GAP, GAP);
  const width = Math.max(rowWidth(words.source), rowWidth(words.target));
  const layout = width <= room ? inRows(words, width) : inColumns(words, room);

  const lines = links.flatMap((link) => {
    const [from, to] = [layout.source[link.source], layout.target[link.target]];
    return from && to
      ? [{ link, path: svg("path", { class: `link ${link.className}`, d: layout.curve(from, to) }) }]
      : [];
  });
  /** @param {Side} side */
  const boxes = (side) =>
    layout[side].map((box, at) => {
      /** @param {boolean} isHovered */
      const dimOthers = (isHovered) => () => {
        for (const { link, path } of lines) path.classList.toggle("dimmed", isHovered && link[side] !== at);
      };
      return svg(
        "g",
        { onpointerenter: dimOthers(true), onpointerleave: dimOthers(false) },
        svg("rect", { class: "box", x: box.x, y: box.y - BOX_HEIGHT / 2, width: box.width, height: BOX_HEIGHT, rx: 6 }),
        svg("text", { x: box.x + box.width / 2, y: box.y, "text-anchor": "middle" }, words[side][at]),
        svg("text", { class: "index", ...layout.indexPlace(box, side), "text-anchor": "middle" }, `${at}`),
      );
    });
  const children = [...lines.map(({ path }) => path), ...boxes("source"), ...boxes("target")];
  return figure(layout.width, layout.height, describeLinks(words, links), children);
}

/**
 * @param {Words} words
 * @param {{ source: number, target: number }[]} links
 */
export function describeLinks(words, links) {
  return links.map(({ source, target }) => `${words.source[source]}: ${words.target[target]}`).join(", ") || "∅";
}

/** @param {string} word */
function boxWidth(word) {
  return widthOf(word) + 2 * PADDING;
}

/**
 * @param {Words} words
 * @param {number} width
 */
function inRows(words, width) {
  /**
   * @param {string[]} row
   * @param {number} y
   */
  const place = (row, y) => {
    const widths = row.map(boxWidth);
    let x = (width - widths.reduce((sum, width) => sum + width + GAP, -GAP)) / 2;
    return widths.map((width) => {
      x += width + GAP;
      return { x: x - width - GAP, y, width };
    });
  };
  const top = INDEX_ROOM + BOX_HEIGHT / 2;
  return {
    width,
    height: 2 * top + ROW_DISTANCE,
    source: place(words.source, top),
    target: place(words.target, top + ROW_DISTANCE),
    /** @type {(from: Box, to: Box) => string} */
    curve(from, to) {
      const [x1, x2, middle] = [from.x + from.width / 2, to.x + to.width / 2, (from.y + to.y) / 2];
      return `M${x1} ${from.y + BOX_HEIGHT / 2}C${x1} ${middle} ${x2} ${middle} ${x2} ${to.y - BOX_HEIGHT / 2}`;
    },
    /** @type {(box: Box, side: Side) => { x: number, y: number }} */
    indexPlace: (box, side) => ({ x: box.x + box.width / 2, y: box.y + (side === "source" ? -23 : 23) }),
  };
}

/**
 * @param {Words} words
 * @param {number} room
 */
function inColumns(words, room) {
  const [left, right] = [words.source, words.target].map((column) => widest(column) + 2 * PADDING + INDEX_ROOM);
  const sides = (left ?? 0) + (right ?? 0);
  const between = Math.min(420, Math.max(80, room - sides));
  const height = (BOX_HEIGHT + 2) * Math.max(words.source.length, words.target.length);
  // Both columns span the whole height, so that words in the same order are joined by level lines.
  const y = (/** @type {number} */ at, /** @type {string[]} */ column) => ((at + 0.5) * height) / column.length;
  const edge = left ?? 0;
  return {
    width: sides + between,
    height,
    source: words.source.map((word, at, all) => ({ x: edge - boxWidth(word), y: y(at, all), width: boxWidth(word) })),
    target: words.target.map((word, at, all) => ({ x: edge + between, y: y(at, all), width: boxWidth(word) })),
    /** @type {(from: Box, to: Box) => string} */
    curve: (from, to) =>
      `M${edge} ${from.y}C${edge + between / 2} ${from.y} ${edge + between / 2} ${to.y} ${to.x} ${to.y}`,
    /** @type {(box: Box, side: Side) => { x: number, y: number }} */
    indexPlace: (box, side) => ({ x: side === "source" ? box.x - 10 : box.x + box.width + 10, y: box.y }),
  };
}
