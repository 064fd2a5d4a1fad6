// The visitor's own programs, kept in the browser.
//
// Each has an entry of its own in local storage, which is written at once, so that neither a reload
// nor another tab can lose an edit.

import { notify } from "../../view/page/dom.js";
import { toProgram, unusedName } from "./program.js";

/** @import { Program } from "./protocol.js" */

const PROGRAM = "rubout.program.";

export class ProgramStore {
  /** @type {Map<string, Program>} */
  #programs = new Map();
  /**
   * The names of programs that the browser would not store.
   * @type {Set<string>}
   */
  #unstored = new Set();

  /** @param {(name: string) => void} onChange Hears of changes that are made in other tabs. */
  constructor(onChange) {
    try {
      for (const [key, json] of Object.entries(localStorage)) this.#read(key, json);
    } catch {
      // The visitor is told when there is something to lose.
    }
    addEventListener("storage", ({ key, newValue }) => {
      if (!key?.startsWith(PROGRAM)) return;
      this.#read(key, newValue);
      onChange(key.slice(PROGRAM.length));
    });
    addEventListener("beforeunload", (event) => this.#unstored.size > 0 && event.preventDefault());
  }

  get names() {
    return [...this.#programs.keys()].sort();
  }

  /** @param {string} name */
  get(name) {
    return this.#programs.get(name);
  }

  /**
   * Keeps a program, in place of any that has its name.
   * @param {Program} program
   */
  put(program) {
    const { name } = program;
    this.#programs.set(name, program);
    try {
      localStorage.setItem(PROGRAM + name, JSON.stringify(program));
      this.#unstored.delete(name);
    } catch {
      if (!this.#unstored.has(name))
        notify(`This browser will not store ${name}. Use Save listing to keep it.`);
      this.#unstored.add(name);
    }
  }

  /**
   * Keeps a program under a name that no other has, and gives it as it is kept.
   * @param {Program} program
   */
  add(program) {
    const kept = { ...program, name: unusedName(program.name, this.#programs) };
    this.put(kept);
    return kept;
  }

  /** @param {string} name */
  remove(name) {
    this.#programs.delete(name);
    this.#unstored.delete(name);
    try {
      localStorage.removeItem(PROGRAM + name);
    } catch {
      // Then it was never stored.
    }
  }

  /**
   * @param {string} key
   * @param {string | null} json
   */
  #read(key, json) {
    if (!key.startsWith(PROGRAM)) return;
    const name = key.slice(PROGRAM.length);
    this.#programs.delete(name);
    try {
      const program = json !== null && toProgram(JSON.parse(json));
      if (program) this.#programs.set(name, { ...program, name });
    } catch {
      // A damaged entry must not hide the others.
    }
  }
}
