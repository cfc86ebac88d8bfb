// A word that the user points at, and what goes with it on the other side.

/** @import { SentenceTranslation, Side, Span } from "../../taiyaku.js" */

/** @typedef {{ line: number, side: Side, word: number }} Place Positions in the text and in the sentence. */

/** @param {Span} span */
export const positions = ({ start, end }) => Array.from({ length: end - start }, (_, offset) => start + offset);

/**
 * The phrase that holds a word, and the class that lights each word of it on both sides.
 * @param {SentenceTranslation} result
 * @param {Place} place
 */
export function counterparts({ renderings: [rendering] }, { side, word }) {
  const other = side === "source" ? "target" : "source";
  const phrase = rendering.phrases.find((phrase) => phrase[side].start <= word && word < phrase[side].end);
  /** @type {Record<Side, Map<number, string>>} */
  const lights = { source: new Map(), target: new Map() };
  for (const position of phrase ? positions(phrase.source) : []) lights.source.set(position, "in-phrase");
  for (const position of phrase ? positions(phrase.target) : []) lights.target.set(position, "in-phrase");
  lights[side].set(word, "lit");
  for (const link of rendering.links) {
    if (link[side] === word) lights[other].set(link[other], "lit");
  }
  return { phrase, lights };
}

/**
 * @param {Place | undefined} a
 * @param {Place | undefined} b
 */
export function isSamePlace(a, b) {
  return a?.line === b?.line && a?.side === b?.side && a?.word === b?.word;
}
