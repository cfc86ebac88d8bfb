// The page's side of the worker. All translators share one, and so share the parts that they have loaded.

import { startWorker } from "./platform.js";

/** @import { Reply, Service } from "./worker.js" */

/**
 * @typedef {object} Call
 * @property {(result: any) => void} resolve
 * @property {(error: unknown) => void} reject
 * @property {((progress: any) => void) | undefined} onProgress
 */

/** @type {Connection | undefined} */
let shared;

export class Connection {
  /** @type {Map<number, Call>} */
  #calls = new Map();
  #nextId = 0;
  /** @type {DOMException | undefined} */
  #death;
  #worker = startWorker((reason) => this.#die(reason));

  /** The running worker, started if there is none. */
  static get shared() {
    if (!shared || shared.isDead) shared = new Connection();
    return shared;
  }

  constructor() {
    this.#worker.listen((reply) => this.#receive(reply));
  }

  get isDead() {
    return this.#death !== undefined;
  }

  /**
   * @template {keyof Service} Method
   * @param {Method} method
   * @param {Parameters<Service[Method]>[0]} argument
   * @param {Parameters<Service[Method]>[1]} [onProgress]
   * @returns {Promise<Awaited<ReturnType<Service[Method]>>>}
   */
  call(method, argument, onProgress) {
    return new Promise((resolve, reject) => {
      if (this.#death) throw this.#death;
      const id = this.#nextId++;
      this.#worker.send({ id, method, argument });
      this.#calls.set(id, { resolve, reject, onProgress });
      this.#worker.setBusy(true);
    });
  }

  /** Ends the worker if nothing waits on it, as that is the only way to give wasm memory back. */
  closeIfIdle() {
    if (this.#calls.size === 0) this.#die("it was closed");
  }

  /** @param {Reply} reply */
  #receive(reply) {
    if ("lifeLock" in reply) {
      // A browser ends a worker without any event, but its locks are then released.
      navigator.locks.request(reply.lifeLock, () => this.#die("the browser ended it"));
      return;
    }
    if ("crash" in reply) {
      this.#die(reply.crash);
      return;
    }
    const call = this.#calls.get(reply.id);
    if ("progress" in reply) {
      call?.onProgress?.(reply.progress);
      return;
    }
    this.#calls.delete(reply.id);
    this.#worker.setBusy(this.#calls.size > 0);
    if ("error" in reply) call?.reject(new DOMException(reply.error.message, reply.error.name));
    else call?.resolve(reply.result);
  }

  /** @param {string} reason */
  #die(reason) {
    this.#death ??= new DOMException(`the translation worker stopped (${reason}). Try again`, "UnknownError");
    this.#worker.stop();
    for (const call of this.#calls.values()) call.reject(this.#death);
    this.#calls.clear();
  }
}
