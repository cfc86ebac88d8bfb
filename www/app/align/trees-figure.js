// Both dependency trees as outlines, as Nakazawa et al. (2006) draw them, with their correspondences between.

import { svg } from "../dom.js";
import { figure, widthOf } from "./figure.js";

/** @import { MatchKind, PairAnalysis, TreeNode } from "../../taiyaku.js" */

const ROW = 36;
const BOX_HEIGHT = 28;
const PADDING = 8;
const INDENT = 16;

/**
 * @param {NonNullable<PairAnalysis["trees"]>} trees
 * @param {(kind: MatchKind) => string} classOf The colour of a kind of correspondence.
 * @param {number} room The width at hand.
 */
export function treesFigure({ source, target, matches }, classOf, room) {
  const height = ROW * Math.max(source.length, target.length);
  const [left, right] = [outline(source, height), outline(target, height)];
  const between = Math.min(160, Math.max(44, room - left.width - right.width));
  const width = left.width + between + right.width;
  const [leftEdge, rightEdge] = [left.width, left.width + between];

  const curves = matches.flatMap((match) =>
    match.source.flatMap((from) =>
      match.target.map((to) => {
        const [a, b] = [left.boxes[from], right.boxes[to]];
        if (!a || !b) return undefined;
        const middle = leftEdge + between / 2;
        const d = `M${a.x + a.width} ${a.y}H${leftEdge}C${middle} ${a.y} ${middle} ${b.y} ${rightEdge} ${b.y}H${width - b.x - b.width}`;
        return svg("path", { class: `link ${classOf(match.kind)}`, d });
      }),
    ),
  );
  const texts = (/** @type {number[]} */ nodes, /** @type {TreeNode[]} */ tree) => nodes.map((at) => tree[at]?.text);
  const description = matches.map((match) => `${texts(match.source, source)}: ${texts(match.target, target)}`);
  return figure(width, height, description.join("; ") || "∅", [
    ...curves,
    ...draw(left.boxes, (x) => x),
    // The target's tree is mirrored, so that both roots are on the outside and the lines cross no branch.
    ...draw(right.boxes, (x) => width - x),
  ]);
}

/**
 * Nodes stand in the sentence's order, each indented by its depth.
 * @param {TreeNode[]} nodes
 * @param {number} height
 */
function outline(nodes, height) {
  /** @type {(node: TreeNode | undefined) => number} */
  const depth = (node) => (node && node.parent !== null ? 1 + depth(nodes[node.parent]) : 0);
  const top = (height - ROW * nodes.length) / 2;
  const boxes = nodes.map((node, at) => ({
    node,
    x: 1 + INDENT * depth(node),
    y: top + ROW * (at + 0.5),
    width: widthOf(node.text) + 2 * PADDING,
  }));
  return { boxes, width: Math.max(0, ...boxes.map(({ x, width }) => x + width)) + 4 };
}

/**
 * @param {ReturnType<typeof outline>["boxes"]} boxes
 * @param {(x: number) => number} place
 */
function draw(boxes, place) {
  const branches = boxes.map(({ node, x, y }) => {
    const parent = boxes[node.parent ?? -1];
    return (
      parent && svg("path", { class: "branch", d: `M${place(x)} ${y}H${place(parent.x + INDENT / 2)}V${parent.y}` })
    );
  });
  const nodes = boxes.map(({ node, x, y, width }) => {
    const left = Math.min(place(x), place(x + width));
    return svg(
      "g",
      { class: node.isEstimated ? "estimated" : undefined },
      svg("rect", { class: "box", x: left, y: y - BOX_HEIGHT / 2, width, height: BOX_HEIGHT, rx: 6 }),
      svg("text", { x: left + width / 2, y, "text-anchor": "middle" }, node.text),
    );
  });
  return [...branches, ...nodes];
}
