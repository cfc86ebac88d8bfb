// Sets of word links: reading, writing and comparing them.

/** @import { Link, Word } from "../../taiyaku.js" */

/** @typedef {Link & { isPossible?: boolean }} GoldLink A possible link is not wrong, but need not be found. */
/** @typedef {Link & { className: string }} DrawnLink */

/** @param {Link} link */
const keyOf = ({ source, target }) => `${source}-${target}`;

/** @param {Link[]} links */
export const toPharaoh = (links) => links.map(keyOf).join(" ");

/**
 * Reads `0-0 1-2`, where `1?2` or `1p2` is a possible link.
 * @param {string} line
 * @param {{ source: number, target: number }} [lengths]
 * @returns {GoldLink[]}
 */
export function parsePharaoh(line, lengths) {
  return (line.match(/\S+/g) ?? []).map((item) => {
    const [, source, mark, target] = /^(\d+)([-?p])(\d+)$/.exec(item.normalize("NFKC")) ?? [];
    if (!mark) throw new Error(`"${item}" is not a link. Write links as 0-0 1-2, and possible ones as 1?2`);
    const link = { source: Number(source), target: Number(target), isPossible: mark !== "-" };
    if (lengths && (link.source >= lengths.source || link.target >= lengths.target)) {
      throw new Error(
        `the link ${item} lies outside this pair, which has ${lengths.source} and ${lengths.target} words. ` +
          "Positions start at 0, with the source first",
      );
    }
    return link;
  });
}

/**
 * Every link of either set, with the class that says which has it.
 * @param {Link[]} shown
 * @param {Link[]} other
 * @returns {DrawnLink[]}
 */
export function compare(shown, other) {
  const [inShown, inOther] = [new Set(shown.map(keyOf)), new Set(other.map(keyOf))];
  return [
    ...shown.map((link) => ({ ...link, className: inOther.has(keyOf(link)) ? "shared" : "only-shown" })),
    ...other.filter((link) => !inShown.has(keyOf(link))).map((link) => ({ ...link, className: "only-other" })),
  ];
}

/**
 * Precision, recall and alignment error rate in percent, over any number of pairs (Och and Ney 2003).
 * @param {{ links: Link[], gold: GoldLink[] }[]} pairs
 */
export function score(pairs) {
  const count = { found: 0, sure: 0, foundSure: 0, foundPossible: 0 };
  for (const { links, gold } of pairs) {
    const found = [...new Set(links.map(keyOf))];
    const sure = new Set(gold.filter((link) => !link.isPossible).map(keyOf));
    const possible = new Set(gold.map(keyOf));
    count.found += found.length;
    count.sure += sure.size;
    count.foundSure += found.filter((key) => sure.has(key)).length;
    count.foundPossible += found.filter((key) => possible.has(key)).length;
  }
  const percent = (/** @type {number} */ part, /** @type {number} */ whole) =>
    whole > 0 ? ((100 * part) / whole).toFixed(1) : "–";
  const all = count.found + count.sure;
  return {
    precision: percent(count.foundPossible, count.found),
    recall: percent(count.foundSure, count.sure),
    aer: percent(all - count.foundSure - count.foundPossible, all),
  };
}

/**
 * Carries links over to another cutting of the same two texts into words.
 * @param {Link[]} links
 * @param {{ source: Word[], target: Word[] }} from
 * @param {{ source: Word[], target: Word[] }} to
 */
export function project(links, from, to) {
  /**
   * @param {Word | undefined} word
   * @param {Word[]} words
   */
  const overlapping = (word, words) =>
    words.flatMap(({ span }, at) => (word && span.start < word.span.end && word.span.start < span.end ? [at] : []));
  const projected = links.flatMap((link) =>
    overlapping(from.source[link.source], to.source).flatMap((source) =>
      overlapping(from.target[link.target], to.target).map((target) => ({ source, target })),
    ),
  );
  return [...new Map(projected.map((link) => [keyOf(link), link])).values()];
}
