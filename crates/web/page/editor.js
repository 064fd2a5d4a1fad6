// The editor: a plain text area, with line numbers beside it and errors marked under it.

import { find, make } from "../../view/page/dom.js";

/** @import { Diagnostic } from "./protocol.js" */

/**
 * A diagnostic, at its columns in the editor's own line.
 * @typedef {{ diagnostic: Diagnostic, source: string, start: number, end: number }} Mark
 */

/** The most diagnostics that are listed. All are marked. */
const MOST_LISTED = 100;

export class Editor {
  #source = find("source", HTMLTextAreaElement);
  #numbers = find("numbers", HTMLElement);
  #underlay = find("marks", HTMLElement);
  #list = find("diagnostics", HTMLElement);
  #lineCount = 1;
  /** @type {Mark[]} */
  #marks = [];

  /** @param {(text: string) => void} onEdit */
  constructor(onEdit) {
    this.#source.addEventListener("input", () => {
      this.#count();
      onEdit(this.#source.value);
    });
    this.#source.addEventListener("scroll", () => this.#paint());
    new ResizeObserver(() => this.#paint()).observe(this.#source);
  }

  /** @param {string} text */
  show(text) {
    this.#source.value = text;
    this.#source.setSelectionRange(0, 0);
    this.#source.scrollTo(0, 0);
    this.#count();
    this.mark([]);
  }

  focus() {
    this.#source.focus();
  }

  /**
   * Marks these diagnostics, and no others.
   * @param {Diagnostic[]} diagnostics
   */
  mark(diagnostics) {
    const lines = diagnostics.length > 0 ? this.#source.value.split("\n") : [];
    this.#marks = diagnostics.map((diagnostic) =>
      locate(diagnostic, lines[diagnostic.line - 1] ?? ""),
    );
    this.#list.replaceChildren(
      ...this.#marks.slice(0, MOST_LISTED).map((mark) => this.#entry(mark)),
    );
    this.#source.ariaInvalid = String(diagnostics.some(({ kind }) => kind === "error"));
    this.#paint();
  }

  /**
   * Marks these diagnostics as well.
   * @param {Diagnostic[]} diagnostics
   */
  markAlso(diagnostics) {
    const all = [...diagnostics, ...this.#marks.map(({ diagnostic }) => diagnostic)];
    const unique = new Map(
      all.map((diagnostic) => [`${diagnostic.line} ${diagnostic.explanation}`, diagnostic]),
    );
    this.mark([...unique.values()].sort((a, b) => a.line - b.line));
  }

  #count() {
    const { value } = this.#source;
    this.#lineCount = 1;
    for (let at = 0; (at = value.indexOf("\n", at) + 1);) this.#lineCount++;
    this.#numbers.style.width = `calc(${Math.max(2, String(this.#lineCount).length)}ch + 20px)`;
    this.#paint();
  }

  get #lineHeight() {
    return parseFloat(getComputedStyle(this.#source).lineHeight);
  }

  /** Numbers and marks the lines that are in view. */
  #paint() {
    const { scrollTop, scrollLeft, clientHeight } = this.#source;
    const height = this.#lineHeight;
    const first = Math.max(1, Math.floor(scrollTop / height));
    const last = Math.min(this.#lineCount, Math.ceil((scrollTop + clientHeight) / height));
    const numbers = [];
    const rows = [];
    for (let line = first; line <= last; line++) {
      const marks = this.#marks.filter(({ diagnostic }) => diagnostic.line === line);
      numbers.push(make("span", { className: marks[0]?.diagnostic.kind ?? "" }, String(line)));
      rows.push(make("span", {}, ...underlined(marks)));
    }
    this.#numbers.replaceChildren(...numbers);
    this.#underlay.replaceChildren(...rows);
    const top = (first - 1) * height - scrollTop;
    this.#numbers.style.translate = `0 ${top}px`;
    this.#underlay.style.translate = `${-scrollLeft}px ${top}px`;
  }

  /** @param {Mark} mark */
  #entry(mark) {
    const { kind, line, explanation, advice } = mark.diagnostic;
    const place = make("b", {}, kind === "error" ? `Line ${line}` : `Line ${line}, warning`);
    const help = make("span", {}, advice ? ` (${advice})` : "");
    const entry = make(
      "button",
      { onclick: () => this.#visit(mark) },
      place,
      ` ${explanation}`,
      help,
    );
    return make("li", { className: kind }, entry);
  }

  /** @param {Mark} mark */
  #visit({ diagnostic, source, start, end }) {
    const above = this.#source.value.split("\n", diagnostic.line - 1);
    const offset = above.reduce((sum, line) => sum + line.length + 1, 0);
    this.#source.setSelectionRange(offset + start, offset + Math.min(end, source.length));
    this.#source.focus();
    this.#source.scrollTop = diagnostic.line * this.#lineHeight - this.#source.clientHeight / 2;
  }
}

/**
 * Finds a error in the line as it was written. If that cannot be done, the whole line is marked.
 * @param {Diagnostic} diagnostic
 * @param {string} source
 * @returns {Mark}
 */
function locate(diagnostic, source) {
  // A language may change the case of letters, and how it spells the signs that are not in ASCII.
  const plain = (/** @type {string} */ text) =>
    text.replace(/[a-z]/g, (letter) => letter.toUpperCase()).replace(/[^A-Z0-9]/g, " ");
  const at = plain(source).indexOf(plain(diagnostic.text));
  if (at < 0) return { diagnostic, source, start: 0, end: Math.max(1, source.length) };
  return {
    diagnostic,
    source,
    start: at + diagnostic.start,
    end: at + Math.max(diagnostic.end, diagnostic.start + 1),
  };
}

/**
 * The parts of a line, with its marks.
 * @param {Mark[]} marks
 */
function underlined(marks) {
  let done = 0;
  return marks
    .toSorted((a, b) => a.start - b.start)
    .flatMap(({ diagnostic, source, start, end }) => {
      const [from, to] = [Math.max(done, start), Math.max(done, end)];
      const before = source.slice(done, from);
      done = to;
      return [before, make("mark", { className: diagnostic.kind }, `${source} `.slice(from, to))];
    });
}
