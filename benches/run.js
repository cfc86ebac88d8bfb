// Measures Taiyaku beside its peers: `node benches/run.js [native] [browser]`, after `./build.sh`.
// docs/benchmarks.md explains the measures, and how to name a peer.

import { cpus, loadavg } from "node:os";
import { benchBrowser } from "./browser.js";
import { benchNative } from "./native.js";

const SUITES = { native: benchNative, browser: benchBrowser };

const wanted = process.argv.slice(2);
if (wanted.some((name) => !Object.hasOwn(SUITES, name))) {
  console.error("Usage: node benches/run.js [native] [browser]");
  process.exit(2);
}
console.log(`${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0]?.toFixed(1)}`);
for (const [name, suite] of Object.entries(SUITES)) {
  if (wanted.length === 0 || wanted.includes(name)) await suite();
}
