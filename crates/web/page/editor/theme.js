// How the editor looks. The colours are the page's, which reach into the shadow root.

import { EditorView } from "@codemirror/view";

/** @type {(colour: string, percent: number) => string} */
const tint = (colour, percent) => `color-mix(in srgb, var(--${colour}) ${percent}%, transparent)`;

/** @param {string} colour */
const underline = (colour) => ({
  backgroundImage: "none",
  backgroundColor: tint(colour, 12),
  borderBottom: `2px solid var(--${colour})`,
});

const control = {
  padding: "3px 9px",
  border: "1px solid var(--edge)",
  borderRadius: "6px",
  background: "var(--panel)",
  color: "inherit",
  font: "inherit",
};

export const theme = EditorView.theme({
  "&": { height: "100%" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { font: "inherit" },
  ".cm-content": { padding: "10px 0", caretColor: "var(--text)" },
  // The rest of a long line hangs under its start.
  ".cm-line": { padding: "0 10px 0 calc(8px + 4ch)", textIndent: "-4ch" },
  ".cm-line *": { textIndent: "0" },
  // A rule parts the editor's line numbers from the program's own.
  ".cm-gutters.cm-gutters-before": {
    borderRight: "1px solid var(--ground)",
    background: "color-mix(in srgb, var(--ground) 40%, var(--panel))",
    color: "var(--dim)",
    fontSize: "11px",
  },
  ".cm-gutter": { cursor: "pointer" },
  ".cm-lineNumbers .cm-gutterElement": {
    position: "relative",
    padding: "0 6px 0 24px",
    minWidth: "44px",
  },
  ".cm-lineNumbers .cm-gutterElement::before": {
    position: "absolute",
    top: "5px",
    left: "8px",
    width: "10px",
    height: "10px",
    borderRadius: "50%",
    content: '""',
  },
  ".cm-lineNumbers .cm-gutterElement:hover::before": { background: tint("error", 35) },
  ".cm-lineNumbers .cm-gutterElement.breakpoint::before": { background: "var(--error)" },
  ".current": { background: "var(--highlight)", boxShadow: "inset 3px 0 var(--warning)" },
  ".current.failed": { background: tint("error", 10), boxShadow: "inset 3px 0 var(--error)" },
  ".cm-placeholder": { color: "var(--dim)" },
  ".cm-specialChar": { color: "var(--error)" },

  ".keyword": { color: "var(--keyword)", fontWeight: "600" },
  ".function": { color: "var(--function)" },
  ".number": { color: "var(--number)" },
  ".label": { color: "var(--label)" },
  ".text": { color: "var(--string)" },
  ".comment": { color: "var(--dim)", fontStyle: "italic" },

  "&.cm-focused .cm-matchingBracket": { background: "none", outline: "1px solid var(--accent)" },
  "&.cm-focused .cm-nonmatchingBracket": { background: "none" },
  ".cm-selectionMatch": { background: tint("accent", 12) },
  ".cm-searchMatch": { background: tint("warning", 14), outline: "1px solid var(--warning)" },
  ".cm-searchMatch-selected": { outlineWidth: "2px" },
  ".cm-lintRange-error": underline("error"),
  ".cm-lintRange-warning": underline("warning"),
  ".cm-diagnostic-error": { borderLeftColor: "var(--error)" },
  ".cm-diagnostic-warning": { borderLeftColor: "var(--warning)" },

  ".cm-panels": { background: "var(--ground)", color: "inherit", font: "13px var(--sans)" },
  ".cm-panels-bottom": { borderTop: "1px solid var(--edge)" },
  ".cm-panel.cm-search label": { display: "inline-block", fontSize: "inherit" },
  ".cm-panel.cm-search [name=close]": { width: "24px", height: "24px", color: "inherit" },
  ".cm-textfield, .cm-button, .cm-button:active, .topic button": control,

  ".cm-tooltip": {
    maxWidth: "min(36em, 92vw)",
    border: "1px solid var(--edge)",
    borderRadius: "7px",
    background: "var(--panel)",
    boxShadow: "0 6px 20px #0003",
    font: "13px/1.45 var(--sans)",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { borderRadius: "6px", fontFamily: "var(--mono)" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "3px 10px" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": {
    background: "var(--accent)",
    color: "var(--panel)",
  },
  ".topic": { padding: "10px 12px" },
  ".topic p, .topic pre": { margin: "0 0 8px", whiteSpace: "pre-wrap" },
  ".topic pre": { font: "12px/1.45 var(--mono)" },
  ".topic .prints": { padding: "4px 8px", background: "var(--paper)", color: "var(--ink)" },
  ".topic button": { cursor: "pointer" },
});
