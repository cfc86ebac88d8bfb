// One direction of a model, open in the worker. If the worker dies, it is opened again in a new one.

import { Connection } from "./connection.js";

/** @import { Engine, TextPair } from "./types.js" */
/** @import { Languages, ModelRequest, Question } from "./worker.js" */

/** @typedef {{ connection: Connection, session: number, share: number }} Seat */

/** How many pairs cross to the worker at once, so that copying them never holds up the page. */
const MEMORY_BATCH = 500;

export class Session {
  /** @type {Engine[]} */
  engines = [];
  /**
   * Told what fraction of all the direction's bytes, and of those needed first, is in hand.
   * @type {(all: number, first: number) => void}
   */
  onProgress = () => {};
  /** Called when more parts have come into use. */
  onUpgrade = () => {};

  #request;
  /** @type {TextPair[]} */
  #glossary = [];
  /** @type {TextPair[]} */
  #memory = [];
  #wantsRest = false;
  /** @type {Promise<Seat> | undefined} */
  #seat;

  /** @param {ModelRequest & Languages} request */
  constructor(request) {
    this.#request = request;
  }

  /** @returns {Promise<Seat>} */
  async open() {
    const opening = this.#seat;
    const seat = await opening?.catch(() => undefined);
    if (seat && !seat.connection.isDead) return seat;
    if (this.#seat === opening || !this.#seat) this.#seat = this.#openAnew();
    return this.#seat;
  }

  /**
   * @param {Question} question
   * @param {unknown[]} values
   * @returns {Promise<any>}
   */
  ask(question, ...values) {
    return this.#retrying((seat) => ask(seat, question, values));
  }

  async loadRest() {
    await this.#retrying((seat) => this.#loadRest(seat));
    this.#wantsRest = true;
  }

  /** @param {TextPair[]} terms */
  async setGlossary(terms) {
    await this.ask("setGlossary", terms);
    this.#glossary = terms;
  }

  /** @param {TextPair[]} pairs */
  async addToMemory(pairs) {
    await this.#retrying((seat) => addToMemory(seat, pairs));
    this.#memory = this.#memory.concat(pairs);
  }

  async clearMemory() {
    await this.ask("clearMemory");
    this.#memory = [];
  }

  async close() {
    try {
      const seat = await this.#seat;
      if ((await seat?.connection.call("close", { session: seat.session })) === 0) seat?.connection.closeIfIdle();
    } catch {
      // It never opened, or its worker is gone already.
    }
  }

  async #openAnew() {
    const connection = Connection.shared;
    const { engines, ...opened } = await connection.call("open", this.#request, ({ fraction, share }) =>
      this.onProgress(fraction * share, fraction),
    );
    const seat = { connection, ...opened };
    this.engines = engines;
    // The same text must come out as it did before the worker was lost.
    if (this.#wantsRest) await this.#loadRest(seat);
    await ask(seat, "setGlossary", [this.#glossary]);
    await addToMemory(seat, this.#memory);
    return seat;
  }

  /** @param {Seat} seat */
  async #loadRest({ connection, session, share }) {
    try {
      await connection.call("loadRest", { session }, ({ fraction, engines }) => {
        if (!engines) return this.onProgress(share + fraction * (1 - share), 1);
        const hasNewEngine = engines.length > this.engines.length;
        this.engines = engines;
        if (hasNewEngine) this.onUpgrade();
      });
    } finally {
      this.onUpgrade();
    }
  }

  /**
   * @template T
   * @param {(seat: Seat) => Promise<T>} work
   */
  async #retrying(work) {
    const seat = await this.open();
    try {
      return await work(seat);
    } catch (error) {
      if (!seat.connection.isDead) throw error;
      return work(await this.open());
    }
  }
}

/**
 * @param {Seat} seat
 * @param {Question} question
 * @param {unknown[]} values
 */
function ask({ connection, session }, question, values) {
  return connection.call("ask", { session, question, values });
}

/**
 * @param {Seat} seat
 * @param {TextPair[]} pairs
 */
async function addToMemory(seat, pairs) {
  for (let start = 0; start < pairs.length; start += MEMORY_BATCH) {
    await ask(seat, "addToMemory", [pairs.slice(start, start + MEMORY_BATCH)]);
  }
}
