// Starts the site, and shows the page that the address names: `#page` or `#page?name=value`.

import { byId } from "./dom.js";
import { drawIcons } from "./icons.js";
import { showProblem } from "./notices.js";
import { startOffline } from "./offline/status.js";
import { onLanguageSwitch, startWording, t } from "./wording.js";

/** Pages load when they are first shown, to keep the first download small. */
const PAGES = {
  translate: () => import("./translate/page.js"),
  align: () => import("./align/page.js"),
  memory: () => import("./memory/page.js"),
  about: () => import("./offline/page.js"),
};
const NAMES = /** @type {(keyof typeof PAGES)[]} */ (Object.keys(PAGES));

function currentPage() {
  return NAMES.find((name) => location.hash.split("?")[0] === `#${name}`) ?? "translate";
}

function setTitle() {
  document.title = `${t(currentPage())} · Taiyaku`;
}

/** @param {boolean} movesFocus */
async function showPage(movesFocus) {
  const page = currentPage();
  const parameters = new URLSearchParams(location.hash.replace(/^[^?]*/, ""));
  // A reload must not bring a link's text back over what the user has typed since.
  if (parameters.size > 0) history.replaceState(null, "", `#${page}`);
  try {
    const { show } = await PAGES[page]();
    if (page !== currentPage()) return;
    for (const name of NAMES) byId(`${name}-page`).hidden = name !== page;
    for (const link of document.querySelectorAll("nav a")) {
      link.ariaCurrent = link.getAttribute("href") === `#${page}` ? "page" : null;
    }
    setTitle();
    if (movesFocus) byId(`${page}-title`).focus();
    show(parameters);
  } catch (error) {
    showProblem("pageFailed", error, () => location.reload());
  } finally {
    document.body.classList.add("ready");
  }
}

drawIcons();
startWording();
startOffline();
onLanguageSwitch(setTitle);
addEventListener("hashchange", () => showPage(true));
showPage(false);
