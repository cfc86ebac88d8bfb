// Each feature's share of a rendering's score, with a slider for its weight.

import { byId, fill, html } from "../dom.js";

/** @import { Rendering } from "../../taiyaku.js" */

/** A slider reaches this many times its tuned weight either way, and at least 1. */
const REACH = 2;
const STEPS = 200;

/** @type {Map<string, ReturnType<typeof featureRow>>} */
let rows = new Map();

/**
 * Makes a slider for each feature, set to its tuned weight.
 * @param {Rendering} rendering
 * @param {(name: string, weight: number) => void} onSlide
 */
export function resetFeatures({ features }, onSlide) {
  rows = new Map(features.map(({ name, weight }) => [name, featureRow(name, weight, onSlide)]));
  fill(byId("features"), ...[...rows.values()].map(({ element }) => element));
}

/**
 * Updates the figures and leaves the sliders be, as one may be in the user's hand.
 * @param {Rendering} rendering
 */
export function showFeatures({ features }) {
  const sizes = features.map(({ value, weight }) => Math.abs(value * weight));
  const [total, largest] = [sizes.reduce((sum, size) => sum + size, 0) || 1, Math.max(...sizes) || 1];
  for (const [name, row] of rows) {
    const { value = 0, weight = 0 } = features.find((feature) => feature.name === name) ?? {};
    const part = value * weight;
    row.value.textContent = value.toFixed(2);
    const percent = Math.round((100 * part) / total);
    row.share.textContent = `${percent > 0 ? "+" : ""}${percent}%`;
    row.bar.classList.toggle("negative", part < 0);
    row.bar.style.width = `${(100 * Math.abs(part)) / largest}%`;
  }
}

/**
 * @param {string} name
 * @param {number} weight
 * @param {(name: string, weight: number) => void} onSlide
 */
function featureRow(name, weight, onSlide) {
  const reach = Math.max(1, REACH * Math.abs(weight));
  const [value, bar, share] = [html("td"), html("span", { class: "bar" }), html("span")];
  const shownWeight = html("span", {}, weight.toFixed(2));
  const range = { min: -reach, max: reach, step: (2 * reach) / STEPS, value: weight };
  const slider = html("input", { type: "range", ...range, "aria-label": name });
  slider.addEventListener("input", () => {
    shownWeight.textContent = slider.valueAsNumber.toFixed(2);
    onSlide(name, slider.valueAsNumber);
  });
  const element = html(
    "tr",
    {},
    html("th", { scope: "row", lang: "en" }, name),
    value,
    html("td", {}, html("div", { class: "gauge" }, slider, shownWeight)),
    html("td", {}, html("div", { class: "gauge" }, html("span", {}, bar), share)),
  );
  return { element, value, bar, share };
}
