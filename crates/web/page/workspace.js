// Which program is open, among the examples, the lessons, a link's and the visitor's own.
//
// Only the visitor's own are ever changed. The first change to any other makes a copy in the store,
// under a name of its own, so nothing that is opened ever replaces the visitor's work.

import { attempt, find, make } from "../../view/page/dom.js";
import { fromFragment } from "./link.js";
import { DIALECTS, dialectOf, isLanguage, skeletonFor } from "./program.js";
import { ProgramStore } from "./programstore.js";
import { readSetting, writeSetting } from "./settings.js";
import { findLesson } from "./tour.js";

/** @import { Language, Program } from "./protocol.js" */

/**
 * @typedef {object} Listener
 * @property {(program: Program, id: string) => void} open Another program has been opened.
 * @property {(id: string) => void} rename The open program has a new id.
 * @property {(program: Program) => void} change Another tab has changed the open program.
 * @property {(program: Program) => Promise<string>} tidy Gives its text one kind of line end.
 */

/** A program's id is a lesson's, or else one of these and then a name or a path. */
const OWN = "own/";
const EXAMPLE = "examples/";
const LINK = "link";

/** What each language opens with. A first visit opens DIAL's. */
const FIRSTS = {
  cal: `${EXAMPLE}cal/harmonograph.cal`,
  focal: `${EXAMPLE}focal/fern.fc`,
  dial: `${EXAMPLE}dial/tree.dial`,
};

/** @param {string} id */
export const isFirstExample = (id) => Object.values(FIRSTS).includes(id);

/** @param {string} path */
async function fetchText(path) {
  const reply = await fetch(path);
  if (!reply.ok) throw new Error(`the host has no ${path}`);
  return reply.text();
}

export class Workspace {
  #menu = find("programs", HTMLSelectElement);
  #store = new ProgramStore((name) => this.#onChangeElsewhere(name));
  /** @type {string[]} */
  #examples = [];
  #id = "";
  /** @type {Program} */
  #program = { language: "dial", name: "program.dial", text: "", options: {} };
  /** Counts the choices, so that a slow one cannot push aside a later one. */
  #choices = 0;
  #listener;

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
    this.#menu.addEventListener("change", () => this.#go(this.#menu.value));
    find("languages", HTMLElement).addEventListener("change", ({ target }) => {
      if (target instanceof HTMLInputElement && isLanguage(target.value)) {
        this.#turnTo(target.value);
      }
    });
    addEventListener("hashchange", () => this.#followLink());
  }

  get program() {
    return this.#program;
  }

  get #isOwn() {
    return this.#id.startsWith(OWN);
  }

  /** Opens what the address holds, or else what was open last. */
  async start() {
    await attempt("list the examples", async () => {
      const paths = (await fetchText("examples.txt")).trim().split("\n");
      this.#examples = paths.map((path) => EXAMPLE + path);
    });
    await this.#followLink();
    if (!this.#id) await this.#go(this.#known(readSetting("place")) ?? FIRSTS.dial);
  }

  /**
   * Changes the open program.
   * @param {Partial<Pick<Program, "text" | "options">>} change
   */
  edit(change) {
    this.#program = { ...this.#program, ...change };
    if (this.#isOwn) this.#store.put(this.#program);
    else this.#adopt(this.#program);
  }

  /**
   * Goes on with a copy of the open program that has another text. The original stays as it is.
   * @param {string} text
   */
  fork(text) {
    const kept = this.#store.add({ ...this.#program, text });
    this.#moveTo(OWN + kept.name, kept);
    return this.#id;
  }

  /**
   * Stores a program among the visitor's own without opening it, and gives its name.
   * @param {Program} program
   * @param {boolean} mayReplace Whether it takes the place of any that has its name.
   */
  keep(program, mayReplace) {
    const isOpen = this.#id === OWN + program.name;
    if (mayReplace && !isOpen) this.#store.put(program);
    else program = this.#store.add(program);
    this.#list();
    return program.name;
  }

  /**
   * Opens a program as the visitor's own.
   * @param {Program} program
   */
  add(program) {
    const twin = this.#store.get(program.name);
    const isSame = twin?.text === program.text && dialectOf(twin) === dialectOf(program);
    const kept = isSame ? twin : this.#store.add(program);
    return this.#open(OWN + kept.name, kept);
  }

  /** Opens a new program in the language that is open. */
  addNew() {
    return this.add(skeletonFor(this.#program));
  }

  /** @param {string} name */
  rename(name) {
    const old = this.#program.name;
    if (name === old) return;
    if (this.#store.get(name)) throw new Error(`you have a ${name} already`);
    this.#store.remove(old);
    this.#adopt({ ...this.#program, name });
  }

  remove() {
    this.#store.remove(this.#program.name);
    this.#listener.rename("");
    return this.#turnTo(this.#program.language);
  }

  /** @param {string} id */
  #own(id) {
    return id.startsWith(OWN) ? this.#store.get(id.slice(OWN.length)) : undefined;
  }

  /** @param {string | null} id */
  #known(id) {
    return id !== null && (this.#own(id) || this.#examples.includes(id)) ? id : undefined;
  }

  /** @param {Language} language */
  async #turnTo(language) {
    if (findLesson(this.#id)) location.hash = `tour/${language}`;
    else await this.#go(this.#known(readSetting(`place.${language}`)) ?? FIRSTS[language]);
  }

  /** @param {string} id */
  async #go(id) {
    const own = this.#own(id);
    if (own) return this.#open(id, own);
    const choice = ++this.#choices;
    const [, folder, name] = id.split("/");
    const { language, options } = DIALECTS[folder];
    await attempt("open the example", async () => {
      const text = await fetchText(id);
      if (choice === this.#choices) await this.#open(id, { language, name, text, options });
    });
    if (choice === this.#choices) this.#list();
  }

  #followLink() {
    return attempt("open the link", async () => {
      const lesson = findLesson(location.hash.slice(1));
      if (lesson) return this.#open(lesson.id, lesson.program);
      if (location.hash.startsWith("#tour")) throw new Error("the tour has no such lesson");
      const program = await fromFragment(location.hash);
      if (program) await this.#open(LINK, program);
    });
  }

  /** @param {string} name */
  #onChangeElsewhere(name) {
    const program = this.#store.get(name);
    if (program && this.#id === OWN + name) {
      this.#program = program;
      this.#listener.change(program);
    }
    this.#list();
  }

  /** @param {Program} program */
  #adopt(program) {
    const kept = this.#store.add(program);
    this.#moveTo(OWN + kept.name, kept);
    this.#listener.rename(this.#id);
  }

  /**
   * @param {string} id
   * @param {Program} program
   */
  async #open(id, program) {
    const choice = ++this.#choices;
    if (program.text.includes("\r")) {
      program = { ...program, text: await this.#listener.tidy(program) };
      if (choice !== this.#choices) return;
    }
    this.#moveTo(id, program);
    this.#listener.open(program, id);
  }

  /**
   * @param {string} id
   * @param {Program} program
   */
  #moveTo(id, program) {
    this.#choices++;
    this.#id = id;
    this.#program = program;
    if (this.#known(id)) {
      writeSetting("place", id);
      writeSetting(`place.${program.language}`, id);
      if (location.hash) history.replaceState(null, "", location.pathname + location.search);
    }
    this.#list();
  }

  /** Brings the menu and the controls up to date. */
  #list() {
    const { name, language } = this.#program;
    const groups = [
      group("From the link", this.#id === LINK ? [[LINK, `${name} (link)`]] : []),
      group("From the tour", findLesson(this.#id) ? [[this.#id, `${name} (lesson)`]] : []),
      group(
        "Your programs",
        this.#store.names.map((name) => [OWN + name, `${name} (yours)`]),
      ),
    ];
    for (const [dialect, { title }] of Object.entries(DIALECTS)) {
      const folder = `${EXAMPLE}${dialect}/`;
      const ids = this.#examples.filter((id) => id.startsWith(folder));
      const entries = ids.map((id) => [id, id.slice(folder.length)]);
      groups.push(group(`${title} examples`, entries));
    }
    this.#menu.replaceChildren(...groups.filter((group) => group.childElementCount > 0));
    this.#menu.value = this.#id;
    for (const choice of find("languages", HTMLElement).querySelectorAll("input")) {
      choice.checked = choice.value === language;
    }
    for (const id of ["rename", "delete"]) find(id, HTMLButtonElement).disabled = !this.#isOwn;
  }
}

/**
 * @param {string} label
 * @param {string[][]} entries The value and the text of each option.
 */
function group(label, entries) {
  const options = entries.map(([value, text]) => make("option", { value }, text));
  return make("optgroup", { label }, ...options);
}
