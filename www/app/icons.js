// Line icons on a 24-unit grid.

import { svg } from "./dom.js";

/** @type {Record<string, string>} */
const PATHS = {
  book: "M12 6c-2-1.5-5-2-8-1.5v14c3-.5 6 0 8 1.5 2-1.5 5-2 8-1.5v-14c-3-.5-6 0-8 1.5v14",
  check: "M5 13l4 4L19 7",
  clear: "M6 6l12 12M18 6L6 18",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  delete: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
  info: "M12 3a9 9 0 100 18 9 9 0 000-18zM12 11v6M12 7.5v.01",
  link: "M10 14l4-4M11 7l1.5-1.5a4.2 4.2 0 016 6L17 13M13 17l-1.5 1.5a4.2 4.2 0 01-6-6L7 11",
  links: "M3 4h6M15 4h6M3 20h6M15 20h6M6 7c0 6 12 4 12 10M18 7c0 6-12 4-12 10",
  next: "M9 5l7 7-7 7",
  open: "M3 19V5h6l2 3h10v11z",
  pen: "M4 20l1-4L16 5l3 3L8 19zM14 7l3 3",
  previous: "M15 5l-7 7 7 7",
  save: "M12 4v11M7 11l5 5 5-5M5 20h14",
  speak: "M4 10v4h4l5 4V6l-5 4zM16.5 9a4 4 0 010 6M19 6.5a8 8 0 010 11",
  swap: "M4 8h15M15 4l4 4-4 4M20 16H5M9 12l-4 4 4 4",
  translate: "M3 6h10M8 3v3M11 6c-1 4-4 7-7 8M5.5 9c1 2 3 4 5.5 5M12 21l4.5-11L21 21M13.5 17.5h6",
};

/** @param {string} name */
export function icon(name) {
  return svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: PATHS[name] }));
}

/** Draws the icon of each element that names one in `data-icon`. */
export function drawIcons() {
  for (const element of document.querySelectorAll("[data-icon]")) {
    element.prepend(icon(element.getAttribute("data-icon") ?? ""));
  }
}
