// The two things that a browser and Node do differently: starting a worker, and reading a file.

/**
 * One end of the line between the page and the worker.
 * @typedef {object} Port
 * @property {(message: unknown) => void} send
 * @property {(listener: (message: any) => void) => void} listen
 */

/**
 * @typedef {object} WorkerControls
 * @property {() => void} stop
 * @property {(busy: boolean) => void} setBusy An idle worker must not keep Node from exiting.
 */

/** Asking for Node's modules this way hides them from bundlers. */
const node = typeof globalThis.process?.getBuiltinModule === "function" ? globalThis.process : undefined;

/**
 * @param {(reason: string) => void} onDeath
 * @returns {Port & WorkerControls}
 */
export function startWorker(onDeath) {
  if (node && typeof Worker === "undefined") {
    const script = import.meta.url.replace(/[^/]*$/, "worker.js");
    // Options such as --input-type, which a worker would inherit, are not valid for it.
    const thread = new (node.getBuiltinModule("node:worker_threads").Worker)(new URL(script), { execArgv: [] });
    thread.on("error", (error) => onDeath(String(error))).on("exit", () => onDeath("it exited"));
    return {
      send: (message) => thread.postMessage(message),
      listen: (listener) => thread.on("message", listener),
      stop: () => thread.terminate(),
      setBusy: (busy) => (busy ? thread.ref() : thread.unref()),
    };
  }
  const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  worker.addEventListener("error", (event) => onDeath(event.message ?? "its script could not be loaded"));
  return {
    send: (message) => worker.postMessage(message),
    listen: (listener) => worker.addEventListener("message", (event) => listener(event.data)),
    stop: () => worker.terminate(),
    setBusy: () => {},
  };
}

/** @returns {Port} The worker's end. */
export function parentPort() {
  const parent = node?.getBuiltinModule("node:worker_threads").parentPort;
  if (parent) {
    return { send: (message) => parent.postMessage(message), listen: (listener) => parent.on("message", listener) };
  }
  return {
    send: (message) => self.postMessage(message),
    listen: (listener) => self.addEventListener("message", (event) => listener(event.data)),
  };
}

/**
 * `fetch`, but in Node it reads `file:` addresses too.
 * @param {URL} url
 * @param {RequestInit} [options]
 * @returns {Promise<Response>}
 */
export async function request(url, options) {
  if (!node || url.protocol !== "file:") return fetch(url, options);
  const reading = node.getBuiltinModule("node:fs/promises").readFile(url);
  return reading.then(
    (bytes) => new Response(bytes),
    () => new Response(null, { status: 404 }),
  );
}

/**
 * A folder's absolute address. A relative one starts from the page or, in Node, the working folder.
 * @param {string | URL} folder
 */
export function folderUrl(folder) {
  const isPath = node && typeof folder === "string" && !/^(https?|file):/.test(folder);
  const url = isPath
    ? new URL(node.getBuiltinModule("node:url").pathToFileURL(folder).href)
    : new URL(folder, globalThis.document?.baseURI ?? globalThis.location?.href);
  if (!url.pathname.endsWith("/")) url.pathname += "/";
  return url.href;
}
