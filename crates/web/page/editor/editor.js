// The editor: CodeMirror, with an undo history for each program.
//
// It is mounted in a shadow root, where it adopts its style sheets. In the document it would write a
// style element, which the content security policy forbids.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { Annotation, EditorState } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, placeholder } from "@codemirror/view";
import { find } from "../../../view/page/dom.js";
import { breakpointLines, debugging, setCurrentLine } from "./breakpoints.js";
import { colours, recolour } from "./colours.js";
import { DiagnosticList } from "./diagnostics.js";
import { hints } from "./hints.js";
import { theme } from "./theme.js";

/** @import { Diagnostic, Help, Token } from "../protocol.js" */

/**
 * @typedef {object} Listener
 * @property {(text: string) => void} edit The user has changed the text.
 * @property {() => void} breakpoints The user has set one, or cleared one.
 * @property {(text: string) => Promise<Token[]>} tokens
 * @property {() => Promise<Help>} help
 * @property {(word: string) => void} openHelp
 * @property {(example: string) => void} runExample
 */

/** Marks a change that the user did not make in the editor. */
const fromOutside = Annotation.define();

export class Editor {
  #view;
  #extensions;
  #diagnostics;
  #id = "";
  /**
   * The programs that have been open, each with its own history and selection.
   * @type {Map<string, EditorState>}
   */
  #others = new Map();

  /** @param {Listener} listener */
  constructor(listener) {
    const root = find("editor", HTMLElement).attachShadow({ mode: "open" });
    this.#view = new EditorView({ root, parent: root });
    this.#diagnostics = new DiagnosticList(this.#view);
    this.#extensions = [
      theme,
      debugging(listener.breakpoints),
      history(),
      highlightSpecialChars(),
      highlightSelectionMatches({ minSelectionLength: 2 }),
      bracketMatching(),
      colours(listener.tokens),
      hints(listener),
      placeholder("Type a program here, or drop a listing on the page."),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ id: "source", "aria-label": "The program", tabindex: "0" }),
      // The page runs the program on Ctrl-Enter, and opens the files that are dropped.
      keymap.of([{ key: "Mod-Enter", run: () => true }]),
      EditorView.domEventHandlers({ drop: (event) => event.dataTransfer?.types.includes("Files") }),
      EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorView.updateListener.of(({ docChanged, state, transactions }) => {
        if (docChanged && !transactions.some((change) => change.annotation(fromOutside))) {
          listener.edit(state.doc.toString());
        }
      }),
    ];
  }

  /**
   * Turns to another program.
   * @param {string} id
   * @param {string} text
   */
  open(id, text) {
    this.#others.set(this.#id, this.#view.state);
    const known = this.#others.get(id);
    this.#others.delete(id);
    this.#id = id;
    const fresh = () => EditorState.create({ doc: text, extensions: this.#extensions });
    this.#view.setState(known?.doc.toString() === text ? known : fresh());
    this.#view.scrollDOM.scrollTo(0, 0);
    this.mark([]);
    this.showLine(undefined);
  }

  /**
   * Goes on with the same program under another id.
   * @param {string} id
   */
  rename(id) {
    this.#id = id;
  }

  /**
   * Changes the open program's text, in one step that can be undone.
   * @param {string} text
   */
  replace(text) {
    this.#view.dispatch({
      changes: difference(this.#view.state.doc.toString(), text),
      annotations: [fromOutside.of(true), isolateHistory.of("full")],
    });
  }

  get breakpoints() {
    return breakpointLines(this.#view.state);
  }

  /**
   * Marks the line that a run has reached, or none.
   * @param {number | undefined} line
   * @param {boolean} [hasFailed]
   */
  showLine(line, hasFailed = false) {
    setCurrentLine(this.#view, line, hasFailed);
  }

  /**
   * Scrolls a line into view.
   * @param {number} line
   */
  reveal(line) {
    const { doc } = this.#view.state;
    const { from } = doc.line(Math.min(line, doc.lines));
    this.#view.dispatch({ selection: { anchor: from }, scrollIntoView: true });
  }

  /** Colours the text again, as when its language's options have changed. */
  recolour() {
    recolour(this.#view);
  }

  focus() {
    this.#view.focus();
  }

  /**
   * Marks these errors and warnings, and no others.
   * @param {Diagnostic[]} diagnostics
   */
  mark(diagnostics) {
    this.#diagnostics.set(diagnostics);
  }

  /**
   * Marks these as well.
   * @param {Diagnostic[]} diagnostics
   */
  markAlso(diagnostics) {
    this.#diagnostics.add(diagnostics);
  }
}

/**
 * Left to itself, Chromium would carry the selection's colour over in a style attribute, which the
 * content security policy forbids.
 * @param {InputEvent} event
 * @param {EditorView} view
 */
function typeOverSelection({ inputType, data }, view) {
  if (inputType !== "insertText" || data === null || view.state.selection.main.empty) return false;
  view.dispatch(view.state.replaceSelection(data), {
    userEvent: "input.type",
    scrollIntoView: true,
  });
  return true;
}

/**
 * The one change that turns a text into another, and leaves as much as it can at each end.
 * @param {string} old
 * @param {string} text
 */
function difference(old, text) {
  const most = Math.min(old.length, text.length);
  let start = 0;
  let end = 0;
  while (start < most && old[start] === text[start]) start++;
  while (start + end < most && old.at(-1 - end) === text.at(-1 - end)) end++;
  return { from: start, to: old.length - end, insert: text.slice(start, text.length - end) };
}
