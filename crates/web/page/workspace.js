// Which program is open, among the examples, a link's and the visitor's own.
//
// An example or a link is only looked at. The first change makes a copy in the store, under a name
// of its own, so nothing that is opened ever replaces the visitor's work.

import { attempt, find, make } from "../../view/page/dom.js";
import { fromFragment } from "./link.js";
import { EXTENSIONS, isLanguage } from "./program.js";
import { ProgramStore, readSetting, writeSetting } from "./storage.js";

/** @import { Language, Program } from "./protocol.js" */

/** A place is one of these, and then a name or a path. */
const OWN = "own/";
const EXAMPLE = "examples/";
const LINK = "link";

/**
 * The folders of examples.
 * @type {Record<string, Pick<Program, "language" | "options"> & { title: string }>}
 */
const FOLDERS = {
  cal: { title: "CAL", language: "cal", options: {} },
  focal: { title: "FOCAL", language: "focal", options: {} },
  bk0010: { title: "BK-0010 FOCAL", language: "focal", options: { dialect: "bk0010" } },
  dial: { title: "DIAL", language: "dial", options: {} },
};

/** What a first visit opens, and what each language does. */
const FIRST = `${EXAMPLE}dial/tree.dial`;
const FIRSTS = {
  cal: `${EXAMPLE}cal/harmonograph.cal`,
  focal: `${EXAMPLE}focal/fern.fc`,
  dial: FIRST,
};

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
  #place = "";
  /** @type {Program} */
  #program = { language: "dial", name: "program.dial", text: "", options: {} };
  /** Counts the choices, so that a slow example cannot push aside a later one. */
  #choices = 0;
  #onOpen;

  /** @param {(program: Program) => void} onOpen */
  constructor(onOpen) {
    this.#onOpen = onOpen;
    this.#menu.addEventListener("change", () => this.#go(this.#menu.value));
    find("languages", HTMLElement).addEventListener("change", ({ target }) => {
      if (target instanceof HTMLInputElement && isLanguage(target.value))
        this.#turnTo(target.value);
    });
    addEventListener("hashchange", () => this.#followLink());
  }

  get program() {
    return this.#program;
  }

  get #isOwn() {
    return this.#place.startsWith(OWN);
  }

  /** Opens what the address holds, or else what was open last. */
  async start() {
    await attempt("list the examples", async () => {
      this.#examples = (await fetchText("examples.txt"))
        .trim()
        .split("\n")
        .map((path) => EXAMPLE + path);
    });
    await this.#followLink();
    if (!this.#place) await this.#go(this.#known(readSetting("place")) ?? FIRST);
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
    this.#adopt({ ...this.#program, text });
  }

  /**
   * Opens a program as the visitor's own.
   * @param {Program} program
   */
  add(program) {
    const twin = this.#store.get(program.name);
    const kept =
      twin?.text === program.text && twin.language === program.language
        ? twin
        : this.#store.add(program);
    this.#open(OWN + kept.name, kept);
  }

  addBlank() {
    const { language } = this.#program;
    this.add({ language, name: `program.${EXTENSIONS[language]}`, text: "", options: {} });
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
    return this.#turnTo(this.#program.language);
  }

  /** @param {string | null} place */
  #known(place) {
    if (place === null) return undefined;
    const isOwn = place.startsWith(OWN) && this.#store.get(place.slice(OWN.length));
    return isOwn || this.#examples.includes(place) ? place : undefined;
  }

  /** @param {Language} language */
  #turnTo(language) {
    return this.#go(this.#known(readSetting(`place.${language}`)) ?? FIRSTS[language]);
  }

  /** @param {string} place */
  async #go(place) {
    const choice = ++this.#choices;
    const own = place.startsWith(OWN) && this.#store.get(place.slice(OWN.length));
    if (own) return this.#open(place, own);
    const [, folder, name] = place.split("/");
    const { language, options } = FOLDERS[folder];
    await attempt("open the example", async () => {
      const text = await fetchText(place);
      if (choice === this.#choices) this.#open(place, { language, name, text, options });
    });
    if (choice === this.#choices) this.#list();
  }

  #followLink() {
    return attempt("open the link", async () => {
      const program = await fromFragment(location.hash);
      if (program) this.#open(LINK, program);
    });
  }

  /** @param {string} name */
  #onChangeElsewhere(name) {
    if (this.#place !== OWN + name) return this.#list();
    const program = this.#store.get(name);
    if (program) this.#open(this.#place, program);
  }

  /** @param {Program} program */
  #adopt(program) {
    const kept = this.#store.add(program);
    this.#moveTo(OWN + kept.name, kept);
  }

  /**
   * @param {string} place
   * @param {Program} program
   */
  #open(place, program) {
    this.#moveTo(place, program);
    this.#onOpen(program);
  }

  /**
   * @param {string} place
   * @param {Program} program
   */
  #moveTo(place, program) {
    this.#choices++;
    this.#place = place;
    this.#program = program;
    if (place !== LINK) {
      writeSetting("place", place);
      writeSetting(`place.${program.language}`, place);
      if (location.hash) history.replaceState(null, "", location.pathname + location.search);
    }
    this.#list();
  }

  /** Brings the menu and the controls up to date. */
  #list() {
    /** @type {(label: string, entries: string[][]) => HTMLElement[]} */
    const group = (label, entries) => {
      const options = entries.map(([value, name]) => make("option", { value }, name));
      return options.length > 0 ? [make("optgroup", { label }, ...options)] : [];
    };
    const examples = Object.entries(FOLDERS).flatMap(([name, { title }]) => {
      const folder = `${EXAMPLE}${name}/`;
      const paths = this.#examples.filter((path) => path.startsWith(folder));
      return group(
        `${title} examples`,
        paths.map((path) => [path, path.slice(folder.length)]),
      );
    });
    this.#menu.replaceChildren(
      ...group(
        "From the link",
        this.#place === LINK ? [[LINK, `${this.#program.name} (link)`]] : [],
      ),
      ...group(
        "Your programs",
        this.#store.names.map((name) => [OWN + name, `${name} (yours)`]),
      ),
      ...examples,
    );
    this.#menu.value = this.#place;
    for (const choice of find("languages", HTMLElement).querySelectorAll("input")) {
      choice.checked = choice.value === this.#program.language;
    }
    for (const id of ["rename", "delete"]) find(id, HTMLButtonElement).disabled = !this.#isOwn;
  }
}
