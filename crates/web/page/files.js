// The files that programs can use: their list, and the copies that outlast the worker.

import { attempt, find, make, notify } from "../../view/page/dom.js";
import { download } from "../../view/page/saving.js";
import { FileStore } from "./filestore.js";

/** @import { Bytes } from "./protocol.js" */

/**
 * @typedef {object} Listener
 * @property {(names: string[]) => void} listed The names have changed.
 * @property {(name: string, bytes: Bytes) => unknown} open
 * @property {(name: string, bytes: Bytes | undefined) => void} changed A file has been written or
 *   deleted, but not by a program in this tab.
 */

export class StoredFiles {
  #store = new FileStore({
    changed: (name, bytes) => {
      this.#show(name, bytes);
      this.#listener.changed(name, bytes);
    },
    conflict: (name, copy) =>
      notify(`Two tabs have written ${name}. The earlier one is among the files, as ${copy}.`),
  });
  /** @type {Map<string, Bytes>} */
  #files = new Map();
  #isScheduled = false;
  #listener;

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
  }

  /** Fetches the files of the last visit. */
  async restore() {
    for (const { name, bytes } of await this.#store.readAll()) this.#files.set(name, bytes);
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
    this.#show(name, bytes);
    attempt(`keep ${name} for your next visit`, () => this.#store.write(name, bytes));
  }

  /** @param {string} name */
  #delete(name) {
    this.set(name, undefined);
    this.#listener.changed(name, undefined);
  }

  /**
   * @param {string} name
   * @param {Bytes | undefined} bytes
   */
  #show(name, bytes) {
    if (bytes) this.#files.set(name, bytes);
    else this.#files.delete(name);
    if (!this.#isScheduled) setTimeout(() => this.#list());
    this.#isScheduled = true;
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
      control("Delete", () => confirm(`Delete ${name}?`) && this.#delete(name)),
    );
  }
}
