// Measures Taiyaku beside its peers: `node benches/run.js [SUITE...]`, after `./build.sh`.
// docs/benchmarks.md explains the measures, and how to name a peer.

import { cpus, loadavg } from "node:os";
import { benchBrowser } from "./browser.js";
import { benchNative } from "./native.js";
import { benchScale } from "./scale.js";
import { benchSimd } from "./simd.js";
import { benchTraining } from "./training.js";

const SUITES = {
  native: benchNative,
  simd: benchSimd,
  browser: benchBrowser,
  training: benchTraining,
  scale: benchScale,
};
/** The others take long, and run only when they are named. */
const USUAL = ["native", "simd", "browser"];

const wanted = process.argv.length > 2 ? process.argv.slice(2) : USUAL;
if (wanted.some((name) => !Object.hasOwn(SUITES, name))) {
  console.error(`Usage: node benches/run.js [${Object.keys(SUITES).join("] [")}]`);
  process.exit(2);
}
console.log(`${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0]?.toFixed(1)}`);
for (const [name, suite] of Object.entries(SUITES)) {
  if (wanted.includes(name)) await suite();
}
