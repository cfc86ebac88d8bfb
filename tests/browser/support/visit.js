// One Chromium for each file of tests, and in it a fresh profile for each visit.

import assert from "node:assert/strict";
import { after } from "node:test";
import { chromium } from "playwright-core";
import { LAUNCH, watch } from "./browser.js";
import { serveSite } from "./site.js";

/** @import { BrowserContextOptions } from "playwright-core" */

const browser = await chromium.launch(LAUNCH);
after(() => browser.close());

/**
 * A server and a browser profile of their own. Closing them fails on any uncaught error or broken security policy.
 * @param {BrowserContextOptions} [options]
 */
export async function visit(options = {}) {
  const context = await browser.newContext({ locale: "en-GB", ...options });
  const site = await serveSite();
  const faults = watch(context);
  const page = await context.newPage();
  async function close() {
    await context.close();
    site.stop();
    assert.deepEqual(faults, []);
  }
  return { site, context, page, close };
}
