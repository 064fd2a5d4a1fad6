// Errors and warnings: underlined in the text, and listed below it.

import { setDiagnostics } from "@codemirror/lint";
import { find, make } from "../../../view/page/dom.js";

/** @import { EditorView } from "@codemirror/view" */
/** @import { Diagnostic } from "../protocol.js" */

/** The most that are listed. All are underlined. */
const MOST_LISTED = 100;

export class DiagnosticList {
  #list = find("diagnostics", HTMLElement);
  /** @type {Diagnostic[]} */
  #diagnostics = [];
  #view;
  /** The text that the diagnostics are about. */
  #doc;

  /** @param {EditorView} view */
  constructor(view) {
    this.#view = view;
    this.#doc = view.state.doc;
  }

  /** @param {Diagnostic[]} diagnostics */
  set(diagnostics) {
    const { state } = this.#view;
    this.#doc = state.doc;
    this.#diagnostics = diagnostics.map((it) => ({ ...it, ...this.#fit(it) }));
    this.#diagnostics.sort((a, b) => a.from - b.from);
    const marks = this.#diagnostics.map(({ severity, from, to, explanation, advice }) => {
      return { severity, from, to, message: advice ? `${explanation} (${advice})` : explanation };
    });
    this.#view.dispatch(setDiagnostics(state, marks));
    const listed = this.#diagnostics.slice(0, MOST_LISTED);
    this.#list.replaceChildren(...listed.map((diagnostic) => this.#entry(diagnostic)));
  }

  /** @param {Diagnostic[]} diagnostics */
  add(diagnostics) {
    const { doc } = this.#view.state;
    const all = [...diagnostics, ...(doc === this.#doc ? this.#diagnostics : [])];
    /** @param {Diagnostic} it */
    const key = (it) => `${doc.lineAt(this.#fit(it).from).number} ${it.explanation}`;
    this.set([...new Map(all.map((it) => [key(it), it])).values()]);
  }

  /** @param {Diagnostic} diagnostic */
  #fit({ from, to }) {
    const { length } = this.#view.state.doc;
    return { from: Math.min(from, length), to: Math.min(to, length) };
  }

  /** @param {Diagnostic} diagnostic */
  #entry(diagnostic) {
    const { severity, from, explanation, advice } = diagnostic;
    const line = `Line ${this.#doc.lineAt(from).number}`;
    const entry = make(
      "button",
      { onclick: () => this.#visit(diagnostic) },
      make("b", {}, severity === "error" ? line : `${line}, warning`),
      ...withCode(` ${explanation}`),
      make("span", {}, ...withCode(advice ? ` (${advice})` : "")),
    );
    return make("li", { className: severity }, entry);
  }

  /** @param {Diagnostic} diagnostic */
  #visit(diagnostic) {
    const { from, to } = this.#fit(diagnostic);
    this.#view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.#view.focus();
  }
}

/**
 * A message, with what is between backticks set as code.
 * @param {string} message
 */
function withCode(message) {
  return message.split(/`([^`]+)`/).map((part, at) => (at % 2 ? make("code", {}, part) : part));
}
