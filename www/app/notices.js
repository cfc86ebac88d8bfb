// Messages that belong to no one page.

import { byId } from "./dom.js";
import { say, unsay } from "./wording.js";

/** @import { Key, Values } from "./wording.js" */

const TOAST_MILLISECONDS = 3500;

/** @type {ReturnType<typeof setTimeout> | undefined} */
let toastTimer;
/** @type {Key | undefined} */
let problem;

/**
 * @param {Key} key
 * @param {Values} [values]
 */
export function toast(key, values) {
  const element = say(byId("toast"), key, values);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => unsay(element), TOAST_MILLISECONDS);
}

/** @param {unknown} error */
export function messageOf(error) {
  return `${error instanceof Error ? error.message : error}.`;
}

/**
 * @param {Key} title
 * @param {unknown} error
 * @param {() => unknown} [retry]
 */
export function showProblem(title, error, retry) {
  problem = title;
  say(byId("problem-title"), title);
  byId("problem-detail").textContent = messageOf(error);
  byId("problem").hidden = false;
  say(byId("retry"), retry ? "tryAgain" : "dismiss").onclick = () => {
    clearProblem(title);
    retry?.();
  };
}

/**
 * Takes the problem down if it is one of these.
 * @param {Key[]} titles
 */
export function clearProblem(...titles) {
  if (problem && titles.includes(problem)) byId("problem").hidden = true;
}
