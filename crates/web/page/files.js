// The files that programs can use: their list, and the copies that outlast the worker and the page.

import { attempt, find, make } from "../../view/page/dom.js";
import { download } from "../../view/page/saving.js";

/** @import { Bytes } from "./protocol.js" */

/**
 * @typedef {object} Listener
 * @property {(names: string[]) => void} listed The names have changed.
 * @property {(name: string, bytes: Bytes) => unknown} open
 * @property {(name: string) => void} remove
 */

const STORE = "files";

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function outcome(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function openDatabase() {
  const request = indexedDB.open("rubout", 1);
  request.onupgradeneeded = () => request.result.createObjectStore(STORE, { keyPath: "name" });
  return outcome(request);
}

export class StoredFiles {
  #database = openDatabase();
  /** @type {Map<string, Bytes>} */
  #files = new Map();
  #isScheduled = false;
  #listener;

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
  }

  /** Fetches the files of the last visit. If the browser stores nothing, there are none. */
  async restore() {
    const stored = await this.#database
      .then((database) => outcome(database.transaction(STORE).objectStore(STORE).getAll()))
      .catch(() => []);
    for (const { name, bytes } of stored) this.#files.set(name, bytes);
    this.#list();
  }

  entries() {
    return this.#files.entries();
  }

  /** @param {string} name */
  get(name) {
    return this.#files.get(name);
  }

  /**
   * Keeps a file, or with no bytes forgets it.
   * @param {string} name
   * @param {Bytes | undefined} bytes
   */
  set(name, bytes) {
    if (bytes) this.#files.set(name, bytes);
    else this.#files.delete(name);
    if (!this.#isScheduled) setTimeout(() => this.#list());
    this.#isScheduled = true;
    attempt(`keep ${name} for your next visit`, async () => {
      const transaction = (await this.#database).transaction(STORE, "readwrite");
      if (bytes) transaction.objectStore(STORE).put({ name, bytes });
      else transaction.objectStore(STORE).delete(name);
      transaction.commit();
      await new Promise((resolve, reject) => {
        transaction.oncomplete = resolve;
        transaction.onabort = () => reject(transaction.error);
      });
    });
  }

  #list() {
    this.#isScheduled = false;
    const files = [...this.#files].sort(([a], [b]) => a.localeCompare(b));
    find("files", HTMLElement).replaceChildren(
      ...files.map(([name, bytes]) => this.#row(name, bytes)),
    );
    find("file-count", HTMLElement).textContent =
      files
        .slice(0, 3)
        .map(([name]) => name)
        .join(" ") + (files.length > 3 ? ` and ${files.length - 3} more` : "");
    this.#listener.listed(files.map(([name]) => name));
  }

  /**
   * @param {string} name
   * @param {Bytes} bytes
   */
  #row(name, bytes) {
    /** @type {(verb: string, action: () => unknown) => HTMLElement} */
    const control = (verb, action) => {
      const onclick = () => attempt(`${verb.toLowerCase()} ${name}`, action);
      return make("button", { ariaLabel: `${verb} ${name}`, onclick }, verb);
    };
    return make(
      "li",
      { className: "bar" },
      make("code", {}, name),
      make("small", { className: "end" }, `${bytes.length.toLocaleString("en")} bytes`),
      control("Open", () => this.#listener.open(name, bytes)),
      control("Save", () => download(name, bytes)),
      control("Delete", () => confirm(`Delete ${name}?`) && this.#listener.remove(name)),
    );
  }
}
