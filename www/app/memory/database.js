// The user's entries in IndexedDB.

/**
 * A glossary term or a remembered sentence. A term with an empty target is not translated.
 * @typedef {object} Entry
 * @property {"glossary" | "memory"} kind
 * @property {string} from
 * @property {string} to
 * @property {string} source
 * @property {string} target
 * @property {number} saved Milliseconds since 1970.
 */

const STORE = "entries";
/** Reading more at once would hold up the page. */
const READ_BATCH = 1000;

/**
 * Step n takes the schema from version n to n + 1. Add steps; never change one that has been released.
 * @type {((database: IDBDatabase, transaction: IDBTransaction | null) => void)[]}
 */
const MIGRATIONS = [(database) => database.createObjectStore(STORE, { keyPath: ["kind", "from", "to", "source"] })];

/** @param {Entry} entry */
export const primaryKey = ({ kind, from, to, source }) => [kind, from, to, source];

export async function openDatabase() {
  const request = indexedDB.open("taiyaku", MIGRATIONS.length);
  request.addEventListener("upgradeneeded", ({ oldVersion }) => {
    for (const migrate of MIGRATIONS.slice(oldVersion)) migrate(request.result, request.transaction);
  });
  const database = await resultOf(request);
  // A later version in another tab cannot migrate while this one holds the database open.
  database.addEventListener("versionchange", () => database.close());
  return database;
}

/** @param {IDBDatabase} database */
export async function readAll(database) {
  /** @type {Entry[]} */
  const all = [];
  for (;;) {
    const last = all.at(-1);
    const rest = last ? IDBKeyRange.lowerBound(primaryKey(last), true) : null;
    const batch = await resultOf(database.transaction(STORE).objectStore(STORE).getAll(rest, READ_BATCH));
    all.push(...batch);
    if (batch.length < READ_BATCH) return all;
  }
}

/**
 * Makes both changes or neither, and resolves once they are on disk.
 * @param {IDBDatabase} database
 * @param {Entry[]} removed
 * @param {Entry[]} added
 * @returns {Promise<void>}
 */
export function write(database, removed, added) {
  return new Promise((resolve, reject) => {
    const transaction = database.transaction(STORE, "readwrite", { durability: "strict" });
    const store = transaction.objectStore(STORE);
    for (const entry of removed) store.delete(primaryKey(entry));
    for (const entry of added) store.put(entry);
    transaction.addEventListener("complete", () => resolve());
    transaction.addEventListener("abort", () => reject(transaction.error));
  });
}

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.addEventListener("success", () => resolve(request.result));
    request.addEventListener("error", () => reject(request.error));
  });
}
