// How the editors look. They stand in shadow trees, which style.css reaches only through its variables.

import { EditorView, HighlightStyle, syntaxHighlighting, tags } from "./codemirror.js";

export const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)" },
  { tag: tags.keyword, color: "var(--keyword)" },
  { tag: tags.string, color: "var(--string)" },
  { tag: [tags.variableName, tags.propertyName, tags.special(tags.brace)], color: "var(--accent)" },
  { tag: [tags.attributeName, tags.tagName, tags.escape], color: "var(--attribute)" },
  { tag: [tags.number, tags.atom, tags.bool, tags.null, tags.function(tags.variableName)], color: "var(--value)" },
]);

const look = EditorView.theme({
  "&": { height: "100%" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { font: "var(--mono)" },
  ".cm-content": { padding: "8px 0 28px", caretColor: "var(--ink)" },
  ".cm-gutters": { color: "var(--faint)", background: "var(--panel)", border: "none" },
  ".cm-lineNumbers .cm-gutterElement": { minWidth: "3ch", padding: "0 6px 0 0", opacity: 0.7 },
  ".cm-lineNumbers .cm-activeLineGutter": { color: "var(--ink)", opacity: 1 },
  ".cm-activeLineGutter": { background: "none" },
  ".cm-gutter-lint": { width: "20px" },
  ".cm-gutter-lint .cm-gutterElement": { padding: "0 0 0 7px" },
  ".cm-lint-marker": { width: "10px", height: "10px", marginTop: "5px" },
  ".cm-lintRange-error": { backgroundColor: "#e040401c" },
  ".cm-lintRange-warning": { backgroundColor: "#e0a0001c" },
  ".cm-placeholder": { color: "var(--faint)" },
  ".chosen": { background: "#3b82f630" },

  ".cm-tooltip": {
    color: "var(--ink)",
    background: "var(--panel)",
    border: "1px solid var(--line)",
    borderRadius: "8px",
    boxShadow: "var(--shadow)",
    font: "13px/1.45 system-ui, sans-serif",
  },
  ".cm-tooltip-hover": { maxWidth: "min(34rem, 90vw)", maxHeight: "22rem", overflow: "auto" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { font: "var(--mono)", maxHeight: "15.5em", maxWidth: "min(26rem, 90vw)", padding: "4px" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "2px 8px", lineHeight: "20px", borderRadius: "5px" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]": { color: "inherit", background: "var(--picked)" },
  ".cm-completionMatchedText": { textDecoration: "none", fontWeight: "bold", color: "var(--accent)" },
  ".cm-completionDetail": { marginLeft: "2ch", color: "var(--faint)", fontStyle: "normal" },
  ".cm-tooltip.cm-completionInfo": { padding: 0, maxHeight: "20rem", overflow: "auto", whiteSpace: "normal" },
  ".cm-diagnostic": { padding: "8px 12px" },
  ".cm-diagnosticAction": { color: "var(--panel)", background: "var(--accent)", borderRadius: "5px", padding: "1px 8px" },
  ".help": { padding: "2px 12px" },
  ".help p, .help ul, .help pre": { margin: "8px 0" },
  ".help ul": { paddingLeft: "18px" },
  ".help code, .help pre": { font: "var(--mono)", fontSize: "12px", background: "var(--bar)", borderRadius: "4px" },
  ".help code": { padding: "1px 3px" },
  ".help pre": { padding: "5px 8px", whiteSpace: "pre-wrap" },

  ".cm-panels": { color: "var(--ink)", background: "var(--bar)", borderColor: "var(--line)", zIndex: 1 },
  ".cm-textfield, .cm-button": {
    color: "inherit",
    background: "var(--panel)",
    border: "1px solid var(--line)",
    borderRadius: "5px",
    fontSize: "13px",
  },
  ".cm-panel.cm-search [name=close]": { color: "inherit" },
});

export const theme = [look, syntaxHighlighting(colours)];
