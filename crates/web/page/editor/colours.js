// Colours the text with the tokens of the language's own lexer, which is in the worker.
//
// Until the worker answers, the old colours move with the text.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, ViewPlugin } from "@codemirror/view";

/** @import { EditorState } from "@codemirror/state" */
/** @import { DecorationSet, ViewUpdate } from "@codemirror/view" */
/** @import { Token } from "../protocol.js" */

/** Of a longer text, only what is in view is coloured. */
const LONGEST_COLOURED = 50_000;

/** @type {import("@codemirror/state").StateEffectType<DecorationSet>} */
const setColours = StateEffect.define();
const askAgain = StateEffect.define();

const colourField = StateField.define({
  create: () => Decoration.none,
  update(colours, { changes, effects }) {
    return effects.find((effect) => effect.is(setColours))?.value ?? colours.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** @typedef {(text: string) => Promise<Token[]>} Lexer */

/** Asks for the tokens whenever they may have changed, one question at a time. */
class Colourer {
  #view;
  #lexer;
  #isStale = false;
  #isAsking = false;
  #isDestroyed = false;

  /**
   * @param {EditorView} view
   * @param {Lexer} lexer
   */
  constructor(view, lexer) {
    this.#view = view;
    this.#lexer = lexer;
    this.#refresh();
  }

  /** @param {ViewUpdate} update */
  update({ docChanged, viewportChanged, state, transactions }) {
    const isAsked = transactions.some(({ effects }) => effects.some((it) => it.is(askAgain)));
    const hasMoved = viewportChanged && state.doc.length > LONGEST_COLOURED;
    if (docChanged || hasMoved || isAsked) this.#refresh();
  }

  destroy() {
    this.#isDestroyed = true;
  }

  async #refresh() {
    this.#isStale = true;
    if (this.#isAsking) return;
    this.#isAsking = true;
    while (this.#isStale && !this.#isDestroyed) {
      this.#isStale = false;
      const { doc } = this.#view.state;
      const { from, to } =
        doc.length > LONGEST_COLOURED ? this.#view.viewport : { from: 0, to: doc.length };
      const text = doc.sliceString(from, Math.min(to, from + LONGEST_COLOURED));
      const tokens = await this.#lexer(text).catch(() => []);
      if (!this.#isStale && !this.#isDestroyed) this.#show(tokens, from);
    }
    this.#isAsking = false;
  }

  /**
   * @param {Token[]} tokens
   * @param {number} offset
   */
  #show(tokens, offset) {
    const marks = tokens
      .filter(({ from, to }) => from < to)
      .map(({ kind, from, to }) =>
        Decoration.mark({ class: kind }).range(offset + from, offset + to),
      );
    this.#view.dispatch({ effects: setColours.of(Decoration.set(marks, true)) });
  }
}

/** @param {Lexer} lexer */
export function colours(lexer) {
  return [colourField, ViewPlugin.define((view) => new Colourer(view, lexer))];
}

/** @param {EditorView} view */
export function recolour(view) {
  view.dispatch({ effects: askAgain.of(null) });
}

/**
 * The tokens that touch a stretch of the text, as they were last coloured.
 * @param {EditorState} state
 * @param {number} start
 * @param {number} end
 */
export function tokensIn(state, start, end) {
  /** @type {Token[]} */
  const tokens = [];
  state.field(colourField).between(start, end, (from, to, { spec }) => {
    tokens.push({ kind: spec.class, from, to });
  });
  return tokens;
}
