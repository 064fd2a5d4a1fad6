// The languages' options, as a form.

import { find, make } from "../../view/page/dom.js";

/** @import { Program } from "./protocol.js" */

export class Options {
  #form = find("options", HTMLFormElement);
  #flags = find("flags", HTMLElement);
  #language = "";
  /** @type {string[]} */
  #files = [];
  /** @type {Program["options"]} */
  #options = {};

  /** @param {(options: Program["options"]) => void} onChange */
  constructor(onChange) {
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    this.#form.addEventListener("input", () => {
      this.#choose(String(new FormData(this.#form).get("dialect") ?? ""));
      const given = [...new FormData(this.#form)].filter(([, value]) => value !== "");
      this.#options = Object.fromEntries(given.map(([name, value]) => [name, String(value)]));
      this.#summarise();
      onChange(this.#options);
    });
  }

  /** @param {Program} program */
  show({ language, options }) {
    this.#options = options;
    this.#language = language;
    this.#choose(options.dialect ?? "");
    this.#fill();
  }

  /**
   * Says what files there are for an option to name.
   * @param {string[]} names
   */
  offer(names) {
    this.#files = names;
    this.#fill();
  }

  /**
   * Offers the groups of options that are named for the language, or for it and its dialect.
   * @param {string} dialect
   */
  #choose(dialect) {
    const names = [this.#language, `${this.#language}/${dialect}`];
    const groups = [...this.#form.querySelectorAll("fieldset")];
    for (const group of groups) group.hidden = group.disabled = !names.includes(group.name);
    find("settings", HTMLElement).hidden = groups.every(({ hidden }) => hidden);
  }

  #fill() {
    for (const field of this.#form.elements) {
      if (!(field instanceof HTMLInputElement || field instanceof HTMLSelectElement)) continue;
      const value = this.#options[field.name] ?? "";
      if (field.matches(".file")) {
        const names = [...new Set(["", ...this.#files, value])];
        field.replaceChildren(
          ...names.map((name) => make("option", { value: name }, name || "none")),
        );
      }
      if (field instanceof HTMLInputElement && field.type === "checkbox")
        field.checked = value === field.value;
      else field.value = value;
    }
    this.#summarise();
  }

  /** Shows the flags that would have a command do the same. */
  #summarise() {
    const flags = Object.entries(this.#options).map(([name, value]) =>
      value === "on" ? `--${name}` : `--${name} ${value}`,
    );
    this.#flags.textContent = flags.join(" ");
  }
}
