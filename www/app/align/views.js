// The three figures of a sentence pair, and their controls.

import { byId, fill, html } from "../dom.js";
import { say, t, unsay } from "../wording.js";
import { linesFigure } from "./lines-figure.js";
import { compare, score, toPharaoh } from "./links.js";
import { matrixFigure } from "./matrix-figure.js";
import { treesFigure } from "./trees-figure.js";

/** @import { Block, Link, PairAnalysis } from "../../taiyaku.js" */
/** @import { Words } from "./lines-figure.js" */
/** @import { GoldLink } from "./links.js" */

/** @typedef {"repaired" | "statistical" | "used" | "file" | "gold"} Layer */
/** @typedef {{ words: Words, links: Link[], blocks: Block[], score?: number }} Phrasing With no score, the decoder's. */

/**
 * @typedef {object} Study All that the figures show.
 * @property {Words} words
 * @property {Map<Layer, GoldLink[]>} layers
 * @property {Phrasing[]} phrasings
 * @property {PairAnalysis["trees"]} trees
 */

const MATCH_CLASSES = {
  dictionary: "hue-0",
  transliteration: "hue-1",
  number: "hue-3",
  statistical: "hue-2",
  structure: "plain",
};

const layerMenu = byId("layer", HTMLSelectElement);
const otherMenu = byId("other-layer", HTMLSelectElement);
const styleMenu = byId("links-style", HTMLSelectElement);

/** @type {Study | undefined} */
let study;
let phrasing = 0;

/** @param {Study} next */
export function showStudy(next) {
  const layers = [...next.layers.keys()];
  if (String(layers) !== String([...(study?.layers.keys() ?? [])])) {
    const options = () => layers.map((layer) => say(html("option", { value: layer }), `layer.${layer}`));
    fill(layerMenu, ...options());
    fill(otherMenu, say(html("option", { value: "" }), "nothing"), ...options());
    layerMenu.value = next.layers.has("file") ? "file" : (layers[0] ?? "");
    const others = /** @type {Layer[]} */ (["gold", "statistical"]).filter((layer) => layer !== layerMenu.value);
    otherMenu.value = others.find((layer) => next.layers.has(layer)) ?? "";
  }
  [study, phrasing] = [next, 0];
  byId("analysis").hidden = false;
  drawAll();
}

export function drawAll() {
  if (byId("align-page").hidden) return;
  drawLinks();
  drawBlocks();
  drawTrees();
}

function drawLinks() {
  if (!study) return;
  const [layer, otherLayer] = /** @type {[Layer, Layer]} */ ([layerMenu.value, otherMenu.value]);
  const shown = study.layers.get(layer) ?? [];
  const other = layer === otherLayer ? undefined : study.layers.get(otherLayer);
  const links = compare(shown, other ?? shown);
  const frame = byId("links-figure");
  const room = frame.clientWidth;
  const isMatrix = styleMenu.value === "matrix";
  fill(frame, isMatrix ? matrixFigure(study.words, links, [], room) : linesFigure(study.words, links, room));

  /** @type {(className: string, key: "inBoth" | "onlyIn", name: Layer) => HTMLElement} */
  const item = (className, key, name) => {
    const count = links.filter((link) => link.className === className).length;
    return say(html("li", { class: className }), key, { count, layer: t(`layer.${name}`) });
  };
  const legend = other
    ? [item("shared", "inBoth", layer), item("only-shown", "onlyIn", layer), item("only-other", "onlyIn", otherLayer)]
    : [];
  fill(byId("links-legend"), ...legend);
  const gold = study.layers.get("gold");
  if (gold && layer !== "gold") say(byId("links-scores"), "goldScores", score([{ links: shown, gold }]));
  else unsay(byId("links-scores"));
  byId("pharaoh").textContent = toPharaoh(shown);
}

function drawBlocks() {
  if (!study) return;
  const frame = byId("blocks-figure");
  const shown = study.phrasings[phrasing];
  if (!shown) {
    fill(frame);
    say(byId("phrasing"), "noPhrasing");
    return;
  }
  const links = shown.links.map((link) => ({ ...link, className: "plain" }));
  fill(frame, matrixFigure(shown.words, links, shown.blocks, frame.clientWidth));
  const ranked = study.phrasings.filter(({ score }) => score !== undefined);
  const values = { rank: ranked.indexOf(shown) + 1, count: ranked.length, score: shown.score?.toFixed(2) ?? "" };
  say(byId("phrasing"), shown.score === undefined ? "decoderPhrasing" : "rankedPhrasing", values);
}

function drawTrees() {
  const trees = study?.trees;
  byId("trees-card").hidden = !trees;
  if (!trees) return;
  const frame = byId("trees-figure");
  fill(
    frame,
    treesFigure(trees, (kind) => MATCH_CLASSES[kind], frame.clientWidth),
  );
  const kinds = [...new Set(trees.matches.map(({ kind }) => kind))];
  fill(byId("trees-legend"), ...kinds.map((kind) => say(html("li", { class: MATCH_CLASSES[kind] }), `match.${kind}`)));
}

/** @param {number} by */
function step(by) {
  const count = study?.phrasings.length || 1;
  phrasing = (phrasing + by + count) % count;
  drawBlocks();
}

for (const menu of [layerMenu, otherMenu, styleMenu]) menu.addEventListener("change", drawLinks);
byId("previous-phrasing").addEventListener("click", () => step(-1));
byId("next-phrasing").addEventListener("click", () => step(1));
