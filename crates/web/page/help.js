// HELP's topics, as a list that can be searched and whose examples can be run.

import { attempt, button, find, make } from "../../view/page/dom.js";

/** @import { Help, Topic } from "./protocol.js" */

/**
 * The topic that explains a word.
 * @param {Help} help
 * @param {string} word
 * @param {boolean} mayBeShort Whether the word may be the start of a command's name.
 */
export function topicFor({ topics }, word, mayBeShort) {
  const name = word.toUpperCase();
  const exact = topics.find(({ names }) => names.includes(name));
  if (exact || !mayBeShort) return exact;
  return topics.find(({ names }) => names.some((other) => other.startsWith(name)));
}

/**
 * Joins lines that were broken only to fit a Teletype.
 * @param {string} text
 */
export const unwrap = (text) => text.replace(/(?<=^\S.*)\n(?=\S)/gm, " ");

/**
 * A topic's explanation, and its example with a button.
 * @param {Topic} topic
 * @param {(example: string) => void} run
 */
export function describe({ explanation, example, prints }, run) {
  /** @type {HTMLElement[]} */
  const parts = [make("p", {}, unwrap(explanation))];
  if (example) parts.push(make("pre", {}, example));
  if (prints) parts.push(make("pre", { className: "prints" }, prints));
  if (example) parts.push(exampleButton(example, run));
  return parts;
}

/**
 * @param {string} example
 * @param {(example: string) => void} run
 */
export function exampleButton(example, run) {
  return make("button", { onclick: () => run(example) }, "Run the example");
}

/**
 * @typedef {object} Listener
 * @property {() => Promise<Help>} help
 * @property {(example: string) => void} runExample
 */

export class HelpDialog {
  #dialog = find("help", HTMLDialogElement);
  #search = find("help-search", HTMLInputElement);
  #listener;

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
    button("open-help", "open HELP", () => this.open(""));
    this.#search.addEventListener("input", () => attempt("search HELP", () => this.#list()));
  }

  /** @param {string} word What to search for at first. */
  async open(word) {
    this.#search.value = word;
    await this.#list();
    this.#dialog.showModal();
  }

  async #list() {
    const help = await this.#listener.help();
    const wanted = this.#search.value.trim().toUpperCase();
    const best = wanted ? topicFor(help, wanted, true) : undefined;
    const others = help.topics.filter(
      (topic) =>
        topic !== best && `${topic.names} ${topic.explanation}`.toUpperCase().includes(wanted),
    );
    const entries = (best ? [best, ...others] : others).map((topic) => this.#entry(topic));
    if (!wanted) entries.unshift(make("pre", { className: "summary" }, help.summary));
    if (entries.length === 0) entries.push(make("p", {}, "HELP has nothing about that."));
    const list = find("help-topics", HTMLElement);
    list.replaceChildren(...entries);
    list.scrollTo(0, 0);
  }

  /**
   * @param {Topic} topic
   * @returns {HTMLElement}
   */
  #entry(topic) {
    const parts = describe(topic, (example) => {
      this.#dialog.close();
      this.#listener.runExample(example);
    });
    return make("div", { className: "topic" }, make("h3", {}, topic.names.join(", ")), ...parts);
  }
}
