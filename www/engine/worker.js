// The worker: it loads the wasm module and the models, and answers the page's calls in order.

import initialise, * as core from "./core.js";
import { downloadLatest } from "./download.js";
import { Model } from "./model.js";
import { parentPort } from "./platform.js";
import { lock, MODEL_SHELF, Shelf } from "./shelf.js";

/** @import { Direction, ModelSource } from "./model.js" */
/** @import { Availability, Engine, FileFormat, PairFile, TextPair } from "./types.js" */

/** @typedef {ModelSource & { key: string, cache: boolean }} ModelRequest */
/** @typedef {{ from: string, to: string }} Languages */
/** @typedef {{ fraction: number, engines?: Engine[] }} Progress */
/** @typedef {{ model: Model, direction: Direction, shelf: Shelf, translator: core.Translator }} Session */
/** @typedef {Exclude<keyof core.Translator, "free" | "refresh" | symbol>} Question */
/** @typedef {typeof service} Service */
/**
 * @typedef {{ lifeLock: string } | { crash: string } | { id: number, progress: Progress }
 *   | { id: number, result: unknown } | { id: number, error: { name: string, message: string } }} Reply
 */

const port = parentPort();
/** @type {Map<string, Promise<Model>>} */
const models = new Map();
/** @type {Map<number, Session>} */
const sessions = new Map();
let nextSession = 0;
/** @type {Promise<core.InitOutput> | undefined} */
let wasm;

const service = {
  /** @param {ModelRequest} request */
  async directions(request) {
    return (await openModel(request)).directions.map(({ from, to }) => ({ from, to }));
  },

  /**
   * @param {ModelRequest & Languages} request
   * @returns {Promise<Availability>}
   */
  async availability(request) {
    const model = await openModel(request);
    const direction = findDirection(model, request);
    if (!direction) return "unavailable";
    const names = [...direction.first, ...direction.later];
    const shelf = await openShelf(request);
    if ((await Promise.all(names.map((name) => model.isAtHand(name, shelf)))).every(Boolean)) return "available";
    return names.some((name) => model.isArriving(name)) ? "downloading" : "downloadable";
  },

  /**
   * Loads what the first translation needs. `share` is that much of all the direction's bytes.
   * @param {ModelRequest & Languages} request
   * @param {(progress: Progress & { share: number }) => void} report
   */
  async open(request, report) {
    const model = await openModel(request);
    const direction = findDirection(model, request);
    if (!direction) {
      throw new DOMException(`this model does not translate ${request.from} to ${request.to}`, "NotSupportedError");
    }
    const shelf = await openShelf(request);
    const share = totalSize(model, direction.first) / totalSize(model, [...direction.first, ...direction.later]);
    const track = tracker(model, direction.first, (fraction) => report({ fraction, share }));
    await Promise.all(direction.first.map((name) => model.bring(name, shelf, track(name))));
    const translator = new core.Translator(model.parts, direction.from, direction.to);
    sessions.set(++nextSession, { model, direction, shelf, translator });
    return { session: nextSession, share, engines: /** @type {Engine[]} */ (translator.engines()) };
  },

  /**
   * Loads the other parts, one by one. A part that fails does not hold back those after it.
   * @param {{ session: number }} request
   * @param {(progress: Progress) => void} report
   */
  async loadRest({ session }, report) {
    const { model, direction, shelf, translator } = findSession(session);
    const track = tracker(model, direction.later, (fraction) => report({ fraction }));
    const errors = [];
    for (const name of direction.later) {
      try {
        await model.bring(name, shelf, track(name));
        if (!sessions.has(session)) return;
        translator.refresh(model.parts);
        report({ fraction: 0, engines: translator.engines() });
      } catch (error) {
        if (error instanceof WebAssembly.RuntimeError) throw error;
        model.discard(name);
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  },

  /** @param {{ session: number, question: Question, values: unknown[] }} request */
  ask({ session, question, values }) {
    const { translator } = findSession(session);
    return inCamelCase(Reflect.apply(translator[question], translator, values));
  },

  /**
   * @param {{ session: number }} request
   * @returns {number} How many sessions are still open.
   */
  close({ session }) {
    sessions.get(session)?.translator.free();
    sessions.delete(session);
    return sessions.size;
  },

  /** @param {{ file: Blob, name: string }} request */
  async readText({ file, name }) {
    return core.readText(new Uint8Array(await file.arrayBuffer()), name);
  },

  /**
   * @param {{ file: Blob, name: string, glossary: boolean } & Languages} request
   * @returns {Promise<PairFile>}
   */
  async readPairs({ file, name, from, to, glossary }) {
    return core.readPairs(new Uint8Array(await file.arrayBuffer()), name, from, to, glossary);
  },

  /** @param {{ pairs: TextPair[], format: FileFormat } & Languages} request */
  writePairs({ pairs, format, from, to }) {
    return new Blob([core.writePairs(pairs, format, from, to)]);
  },
};

/** The module is stored gzipped, as many static hosts would send it uncompressed. */
async function loadWasm() {
  const bytes = await downloadLatest(new URL("./core.wasm.bin", import.meta.url), "core.wasm.bin");
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return initialise({ module_or_path: await new Response(stream).arrayBuffer() });
}

/**
 * Rust's field names as JavaScript would spell them.
 * @param {unknown} value
 * @returns {unknown}
 */
function inCamelCase(value) {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(inCamelCase);
  const rename = (/** @type {string} */ key) => key.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [rename(key), inCamelCase(field)]));
}

/** @param {ModelRequest} request */
function openModel(request) {
  const model = models.get(request.key) ?? Model.open(request);
  models.set(request.key, model);
  model.catch(() => models.delete(request.key));
  return model;
}

/** @param {ModelRequest} request */
async function openShelf({ cache }) {
  return cache ? Shelf.open(MODEL_SHELF) : new Shelf();
}

/**
 * The direction for two language tags, such as `ja-JP` and `en`.
 * @param {Model} model
 * @param {Languages} languages
 */
function findDirection(model, { from, to }) {
  const fits = (/** @type {string} */ tag, /** @type {string} */ code) => `${tag}-`.startsWith(`${code}-`);
  return model.directions.find((direction) => fits(from, direction.from) && fits(to, direction.to));
}

/** @param {number} id */
function findSession(id) {
  const session = sessions.get(id);
  if (!session) throw new DOMException("the translator was destroyed", "AbortError");
  return session;
}

/**
 * @param {Model} model
 * @param {string[]} names
 */
function totalSize(model, names) {
  return names.reduce((sum, name) => sum + model.sizeOf(name), 0);
}

/**
 * Adds up the progress of several parts, and reports each whole percent.
 * @param {Model} model
 * @param {string[]} names
 * @param {(fraction: number) => void} report
 * @returns {(name: string) => (bytes: number) => void}
 */
function tracker(model, names, report) {
  const total = totalSize(model, names);
  /** @type {Map<string, number>} */
  const received = new Map();
  let reported = 0;
  return (name) => (bytes) => {
    received.set(name, bytes);
    const percent = Math.floor((100 * [...received.values()].reduce((sum, part) => sum + part)) / total);
    if (percent > reported) report(percent / 100);
    reported = Math.max(reported, percent);
  };
}

/** @param {{ id: number, method: keyof Service, argument: never }} call */
async function answer({ id, method, argument }) {
  try {
    wasm ??= loadWasm();
    wasm.catch(() => {
      wasm = undefined;
    });
    await wasm;
    port.send({ id, result: await service[method](argument, (progress) => port.send({ id, progress })) });
  } catch (error) {
    // After a trap the module's memory cannot be trusted, so the page starts a new worker.
    if (error instanceof WebAssembly.RuntimeError) return port.send({ crash: error.message });
    const { name, message } = error instanceof Error ? error : new Error(String(error));
    port.send({ id, error: { name: error instanceof DOMException ? name : "OperationError", message } });
  }
}

port.listen(answer);
const lifeLock = `taiyaku-worker-${Math.random()}`;
lock(lifeLock).then((release) => release && port.send({ lifeLock }));
