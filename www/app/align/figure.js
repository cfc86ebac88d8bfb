// What the figures share: their frame, the measuring of text, and export as SVG or PNG.

import { byId, fill, html, saveFile, svg } from "../dom.js";
import { showProblem } from "../notices.js";

/** @import { Child } from "../dom.js" */

/** The styles that an exported figure must carry with it. */
const STYLES = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-dasharray",
  "font-family",
  "font-size",
  "dominant-baseline",
];
const PNG_SCALE = 2;

const ruler = html("canvas").getContext("2d");

/**
 * A text's width in a figure.
 * @param {string} text
 */
export function widthOf(text) {
  if (!ruler) return 15 * text.length;
  ruler.font = `15px ${getComputedStyle(document.body).fontFamily}`;
  return Math.ceil(ruler.measureText(text).width);
}

/** @param {string[]} texts */
export const widest = (texts) => Math.max(0, ...texts.map(widthOf));

/**
 * @param {number} width
 * @param {number} height
 * @param {string} description What it shows, for those who cannot see it.
 * @param {Child[]} children
 */
export function figure(width, height, description, children) {
  const attributes = { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": description };
  return svg("svg", attributes, ...children);
}

/** Puts two buttons in each element whose `data-export` names a figure. */
export function addExportButtons() {
  for (const holder of document.querySelectorAll("[data-export]")) {
    const name = holder.getAttribute("data-export") ?? "";
    /** @param {"svg" | "png"} format */
    const button = (format) => {
      const onclick = () => save(name, format).catch((error) => showProblem("fileFailed", error));
      return html("button", { type: "button", class: "quiet", onclick }, format.toUpperCase());
    };
    fill(holder, button("svg"), button("png"));
  }
}

/**
 * @param {string} name
 * @param {"svg" | "png"} format
 */
async function save(name, format) {
  const shown = byId(`${name}-figure`).querySelector("svg");
  if (!shown) return;
  const drawing = new Blob([new XMLSerializer().serializeToString(standalone(shown))], { type: "image/svg+xml" });
  saveFile(format === "svg" ? drawing : await toPng(drawing), `${name}.${format}`);
}

/**
 * A copy that looks the same without the page's style sheets.
 * @param {SVGSVGElement} shown
 */
function standalone(shown) {
  const copy = /** @type {SVGSVGElement} */ (shown.cloneNode(true));
  const copies = copy.querySelectorAll("*");
  for (const [index, element] of shown.querySelectorAll("*").entries()) {
    const style = getComputedStyle(element);
    for (const property of STYLES) copies[index]?.setAttribute(property, style.getPropertyValue(property));
    copies[index]?.removeAttribute("class");
  }
  const background = getComputedStyle(shown.closest(".card") ?? shown).backgroundColor;
  copy.prepend(svg("rect", { width: "100%", height: "100%", fill: background }));
  return copy;
}

/**
 * @param {Blob} drawing
 * @returns {Promise<Blob>}
 */
async function toPng(drawing) {
  const image = html("img", { src: URL.createObjectURL(drawing) });
  await image.decode();
  const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}
