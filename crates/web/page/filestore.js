// The programs' files, as the browser keeps them for every tab and for the next visit.
//
// Each write gives a file a new version. A tab that is about to replace a version that another tab
// has made behind its back keeps that one under another name.

import { unusedName } from "./program.js";

/** @import { Bytes } from "./protocol.js" */

/**
 * Files from before there were versions have none.
 * @typedef {{ name: string, bytes: Bytes, version?: number }} StoredFile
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

/** @param {IDBTransaction} transaction */
function completion(transaction) {
  return new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
}

async function openDatabase() {
  const request = indexedDB.open("rubout", 1);
  request.onupgradeneeded = () => request.result.createObjectStore(STORE, { keyPath: "name" });
  return outcome(request);
}

/** @type {(bytes: Bytes, start: Bytes) => boolean} */
export const startsWith = (bytes, start) => start.every((byte, at) => byte === bytes[at]);

/**
 * @typedef {object} Listener
 * @property {(name: string, bytes: Bytes | undefined) => void} changed A file has been written or
 *   deleted, but not by a call of `write`.
 * @property {(name: string, copy: string) => void} conflict Two tabs have written a file, and the
 *   earlier one's is now `copy`.
 */

export class FileStore {
  #database = openDatabase();
  #otherTabs = new BroadcastChannel("rubout.files");
  /**
   * The version of each file that this tab began with, or last wrote.
   * @type {Map<string, number | undefined>}
   */
  #versions = new Map();
  #listener;

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
    this.#otherTabs.onmessage = async ({ data: { name, copy } }) => {
      listener.changed(name, await this.#read(name));
      if (copy) await this.#announce(name, copy);
    };
  }

  /**
   * If the browser stores nothing, there are none.
   * @returns {Promise<StoredFile[]>}
   */
  async readAll() {
    const files = await this.#open("readonly")
      .then((store) => outcome(store.getAll()))
      .catch(() => []);
    for (const { name, version } of files) this.#versions.set(name, version);
    return files;
  }

  /**
   * Keeps a file, or with no bytes deletes it.
   * @param {string} name
   * @param {Bytes | undefined} bytes
   */
  async write(name, bytes) {
    const store = await this.#open("readwrite");
    const done = completion(store.transaction);
    /** @type {StoredFile | undefined} */
    const old = await outcome(store.get(name));
    let copy;
    if (old && bytes && old.version !== this.#versions.get(name) && !startsWith(bytes, old.bytes)) {
      copy = unusedName(name, new Set(await outcome(store.getAllKeys())));
      store.put({ ...old, name: copy });
    }
    const version = Math.random();
    this.#versions.set(name, version);
    if (bytes) store.put({ name, bytes, version });
    else store.delete(name);
    store.transaction.commit();
    await done;
    this.#otherTabs.postMessage({ name, copy });
    if (copy) await this.#announce(name, copy);
  }

  /**
   * @param {string} name
   * @param {string} copy
   */
  async #announce(name, copy) {
    this.#listener.changed(copy, await this.#read(copy));
    this.#listener.conflict(name, copy);
  }

  /**
   * @param {string} name
   * @returns {Promise<Bytes | undefined>}
   */
  async #read(name) {
    const store = await this.#open("readonly");
    return (await outcome(store.get(name)))?.bytes;
  }

  /** @param {IDBTransactionMode} mode */
  async #open(mode) {
    return (await this.#database).transaction(STORE, mode).objectStore(STORE);
  }
}
