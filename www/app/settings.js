// Small remembered values. Where the browser refuses storage, they last until the page closes.

/** @param {() => Storage} open */
function remembered(open) {
  /** @type {Map<string, string>} */
  const unsaved = new Map();
  // Sites under other paths of the same host share its storage.
  const prefix = `taiyaku ${new URL("..", import.meta.url).pathname} `;
  return {
    /** @param {string} key */
    get(key) {
      try {
        return unsaved.get(key) ?? open().getItem(prefix + key) ?? "";
      } catch {
        return "";
      }
    },
    /**
     * @param {string} key
     * @param {string} value
     */
    set(key, value) {
      try {
        open().setItem(prefix + key, value);
        unsaved.delete(key);
      } catch {
        unsaved.set(key, value);
      }
    },
  };
}

/** The user's preferences. */
export const settings = remembered(() => localStorage);

/** What this tab keeps across a reload. */
export const tabState = remembered(() => sessionStorage);
