// `taiyaku site` writes release.js, which lists all that this version of the site needs offline.

import type { Listing } from "./engine/download.js";

/** A hash of all the listed files. */
export const version: string;
/** The pages, the code and the model's manifest, by their paths in the site. */
export const files: Listing[];
/** The model's parts, by their paths in the site. */
export const parts: Listing[];
