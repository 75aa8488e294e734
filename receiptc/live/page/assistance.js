// Completion and help on hover, from the same code as the language server's.

import {
  Prec, acceptCompletion, autocompletion, closeCompletion, completionStatus, hoverTooltip, keymap, selectedCompletion,
  syntaxTree,
} from "./codemirror.js";
import { helpElement } from "./help.js";
import { placeOf, rangeOf } from "./places.js";
import { call } from "./server.js";

// What stands before the caret when the list opens by itself: a word, or a sign that wants one.
const INVITES = /([\p{L}_][\p{L}\p{N}_]*|[.=]|\|\s*|\{\{\s*)$/u;
// In a string only a tag, an attribute's value or a file's name does. Asking about plain text would only slow the paper.
const INVITES_IN_STRING = /(<\/?\w*|(=|^\s*(image|import|include|extends)\s+)"[^"]*)$/;
// A number closes the list, or Enter after `size=1` would make it `size=1x2`.
const WORD = /^([\p{L}_][\p{L}\p{N}_]*)?$/u;
const DETAILED = ["variable", "field", "file", "block"];

function isInvited(context) {
  const { name } = syntaxTree(context.state).resolveInner(context.pos, -1);
  if (name === "comment" || name === "endQuote") return false;
  return context.matchBefore(name === "string" ? INVITES_IN_STRING : INVITES) !== null;
}

function optionOf({ label, text, detail, help, kind }, index) {
  return {
    label,
    apply: text,
    // Where the detail is the word's usage, the help shows that already.
    detail: DETAILED.includes(kind) ? detail : "",
    info: help ? () => helpElement(help) : undefined,
    // Among equally good matches, the server's order holds.
    sortText: String(index).padStart(5, "0"),
  };
}

// After a word that is already whole, as `cut` is, Enter means a new line.
function passEnterOn(view) {
  const chosen = selectedCompletion(view.state);
  const { head } = view.state.selection.main;
  if (chosen && view.state.sliceDoc(view.state.doc.lineAt(head).from, head).endsWith(chosen.apply)) closeCompletion(view);
  return false;
}

// `texts` gives the texts of all editors.
export function assistance(texts) {
  // If the server is gone, the page says so already.
  const ask = (route, doc, offset) =>
    call(route, { texts: { ...texts(), source: doc.toString() }, ...placeOf(doc, offset) }).catch(() => null);

  async function completions(context) {
    if (!context.explicit && !isInvited(context)) return null;
    const { doc } = context.state;
    const found = await ask("complete", doc, context.pos);
    if (!found) return null;
    const { from, to } = rangeOf(doc, found);
    const options = found.items.map(optionOf);
    // CodeMirror narrows the list by the whole range, so that must not reach past the caret.
    return { from, to: Math.min(to, context.pos), options, validFor: WORD };
  }

  async function help(view, offset) {
    const { doc } = view.state;
    const found = await ask("hover", doc, offset);
    if (!found || doc !== view.state.doc || completionStatus(view.state) === "active") return null;
    const { from, to } = rangeOf(doc, found);
    return { pos: from, end: to, create: () => ({ dom: helpElement(found.help) }) };
  }

  return [
    Prec.highest(keymap.of([{ key: "Enter", run: passEnterOn }, { key: "Tab", run: acceptCompletion }])),
    autocompletion({ override: [completions], icons: false, activateOnCompletion: ({ apply }) => /[=/]$/.test(apply) }),
    hoverTooltip(help, { hideOnChange: true }),
  ];
}
