// What HELP knows, offered in the editor: on hover, on F1, and as words are completed.

import { acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import { hoverTooltip, keymap } from "@codemirror/view";
import { make } from "../../../view/page/dom.js";
import { describe, topicFor, unwrap } from "../help.js";
import { tokensIn } from "./colours.js";

/** @import { Completion, CompletionContext } from "@codemirror/autocomplete" */
/** @import { EditorState } from "@codemirror/state" */
/** @import { EditorView } from "@codemirror/view" */
/** @import { Listener } from "./editor.js" */

/** Words are offered unasked once this many letters have been typed. */
const SHORTEST_PREFIX = 2;

/** @param {Listener} listener */
export function hints(listener) {
  return [
    hoverTooltip((view, at) => explain(view.state, at, listener)),
    // With nothing chosen at first, Enter ends the line unless a word has been picked.
    autocompletion({
      override: [(context) => complete(context, listener)],
      selectOnOpen: false,
      icons: false,
    }),
    keymap.of([
      { key: "Tab", run: acceptCompletion },
      { key: "F1", run: (view) => openHelp(view, listener) },
    ]),
  ];
}

/**
 * The word of the language that is at a place, if there is one.
 * @param {EditorState} state
 * @param {number} at
 */
function wordAt(state, at) {
  for (const { kind, from, to } of tokensIn(state, at, at)) {
    // A name of one letter is a variable, though it may look like a command's initial.
    if (kind === "keyword" || kind === "function" || (kind === "name" && to - from > 1)) {
      return { from, to, text: state.sliceDoc(from, to), mayBeShort: kind === "keyword" };
    }
  }
  return undefined;
}

/**
 * @param {EditorState} state
 * @param {number} at
 * @param {Listener} listener
 */
async function explain(state, at, listener) {
  const word = wordAt(state, at);
  const topic = word && topicFor(await listener.help(), word.text, word.mayBeShort);
  if (!topic) return null;
  const dom = make("div", { className: "topic" }, ...describe(topic, listener.runExample));
  return { pos: word.from, end: word.to, create: () => ({ dom }) };
}

/**
 * @param {EditorView} view
 * @param {Listener} listener
 */
function openHelp({ state }, listener) {
  listener.openHelp(wordAt(state, state.selection.main.head)?.text ?? "");
  return true;
}

/**
 * Offers the language's words, and the program's own names.
 * @param {CompletionContext} context
 * @param {Listener} listener
 */
async function complete(context, listener) {
  const { state, pos, explicit } = context;
  const typed = context.matchBefore(/[A-Za-z]\w*/) ?? { from: pos, text: "" };
  if (typed.text.length < SHORTEST_PREFIX && !explicit) return null;
  const help = await listener.help();
  const isProse = tokensIn(state, typed.from, typed.from).some(
    ({ kind, from }) => from < typed.from && (kind === "text" || kind === "comment"),
  );
  if (isProse) return null;

  /** @type {Map<string, Completion>} */
  const options = new Map();
  for (const { kind, from, to } of tokensIn(state, 0, state.doc.length)) {
    const label = state.sliceDoc(from, to).toUpperCase();
    if (kind === "name" && from !== typed.from) options.set(label, { label });
  }
  for (const label of help.words) {
    options.set(label, { label, info: unwrap(topicFor(help, label, false)?.explanation ?? "") });
  }
  const prefix = typed.text.toUpperCase();
  const fitting = [...options.values()].filter(
    ({ label }) => label.startsWith(prefix) && label !== prefix,
  );
  return { from: typed.from, options: fitting };
}
