// The debugger's marks in the editor: breakpoints beside the lines, and the line that a run has reached.

import { RangeSet, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  GutterMarker,
  gutterLineClass,
  keymap,
  lineNumbers,
} from "@codemirror/view";

/** @import { EditorState, StateEffectType } from "@codemirror/state" */
/** @import { DecorationSet } from "@codemirror/view" */

class Breakpoint extends GutterMarker {
  elementClass = "breakpoint";
}
const BREAKPOINT = new Breakpoint();

/** @type {StateEffectType<number>} Sets or clears the breakpoint of the line with this number. */
const toggle = StateEffect.define();
/** @type {StateEffectType<DecorationSet>} */
const setCurrent = StateEffect.define();

/** @type {StateField<RangeSet<GutterMarker>>} */
const breakpoints = StateField.define({
  create: () => RangeSet.empty,
  update(old, { changes, docChanged, effects, newDoc }) {
    const toggled = effects.find((effect) => effect.is(toggle))?.value;
    if (!docChanged && toggled === undefined) return old;
    // An edit may move a marker away from the start of its line, or two onto one line.
    const lines = new Set(positions(old).map((at) => newDoc.lineAt(changes.mapPos(at, 1)).number));
    if (toggled !== undefined && !lines.delete(toggled)) lines.add(toggled);
    return RangeSet.of(
      [...lines].map((line) => BREAKPOINT.range(newDoc.line(line).from)),
      true,
    );
  },
  provide: (field) => gutterLineClass.from(field),
});

const currentLine = StateField.define({
  create: () => Decoration.none,
  update(old, { docChanged, effects }) {
    return (
      effects.find((effect) => effect.is(setCurrent))?.value ?? (docChanged ? Decoration.none : old)
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** @param {RangeSet<GutterMarker>} markers */
function positions(markers) {
  const found = [];
  for (const cursor = markers.iter(); cursor.value; cursor.next()) found.push(cursor.from);
  return found;
}

/** @param {EditorState} state */
export function breakpointLines(state) {
  return positions(state.field(breakpoints)).map((at) => state.doc.lineAt(at).number);
}

/**
 * Line numbers that can be clicked to set a breakpoint, as F9 does.
 * @param {() => void} onToggle
 */
export function debugging(onToggle) {
  /** @type {(view: EditorView, at: number) => boolean} */
  const toggleAt = (view, at) => {
    const { number } = view.state.doc.lineAt(at);
    const isSet = breakpointLines(view.state).includes(number);
    const announcement = `Breakpoint ${isSet ? "cleared" : "set"} at line ${number}.`;
    view.dispatch({ effects: [toggle.of(number), EditorView.announce.of(announcement)] });
    onToggle();
    return true;
  };
  return [
    breakpoints,
    currentLine,
    lineNumbers({ domEventHandlers: { mousedown: (view, line) => toggleAt(view, line.from) } }),
    keymap.of([{ key: "F9", run: (view) => toggleAt(view, view.state.selection.main.head) }]),
  ];
}

/**
 * @param {EditorView} view
 * @param {number | undefined} line
 * @param {boolean} hasFailed
 */
export function setCurrentLine(view, line, hasFailed) {
  const { doc } = view.state;
  if (line === undefined || line > doc.lines) {
    view.dispatch({ effects: setCurrent.of(Decoration.none) });
    return;
  }
  const { from } = doc.line(line);
  const mark = Decoration.line({ class: hasFailed ? "current failed" : "current" });
  view.dispatch({
    effects: [
      setCurrent.of(Decoration.set(mark.range(from))),
      EditorView.scrollIntoView(from, { yMargin: 24 }),
    ],
  });
}
