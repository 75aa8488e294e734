// One text in CodeMirror.

import {
  Compartment, Decoration, EditorState, EditorView, StateEffect, StateField, Transaction, bracketMatching, closeBrackets,
  closeBracketsKeymap, defaultKeymap, diff, highlightActiveLineGutter, highlightSpecialChars, history, historyKeymap,
  indentOnInput, indentWithTab, isolateHistory, keymap, lineNumbers, lintGutter, lintKeymap, placeholder, search,
  searchKeymap, setDiagnostics, undo,
} from "./codemirror.js";
import { offsetOf, rangeOf } from "./places.js";
import { LANGUAGES } from "./syntax.js";
import { theme } from "./theme.js";

const SEVERITIES = { error: "error", warning: "warning", note: "info" };
// After this many milliseconds, the comparison of two texts settles for a rougher answer.
const DIFF_TIMEOUT = 50;

// The line that made the part of the paper which was clicked.
const chooseLine = StateEffect.define();
const chosenLine = StateField.define({
  create: () => Decoration.none,
  update(chosen, transaction) {
    const effect = transaction.effects.find((each) => each.is(chooseLine));
    if (!effect) return chosen.map(transaction.changes);
    return effect.value === null ? Decoration.none : Decoration.set(Decoration.line({ class: "chosen" }).range(effect.value));
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  #access = new Compartment();

  constructor(host, { text, label, language, hint, extensions = [], onEdit, onMove }) {
    // In a shadow tree CodeMirror makes its style sheet by script. Elsewhere it would need an inline <style>, which the
    // content security policy forbids.
    const root = host.attachShadow({ mode: "open" });
    this.view = new EditorView({
      root,
      parent: root,
      doc: text,
      extensions: [
        extensions,
        LANGUAGES[language],
        theme,
        lintGutter(),
        lineNumbers(),
        highlightActiveLineGutter(),
        highlightSpecialChars(),
        history(),
        indentOnInput(),
        bracketMatching(),
        // In ReceiptLine a quote is a style, and need not be closed.
        language === "receiptline" ? [] : closeBrackets(),
        language === "stream" ? [] : EditorView.lineWrapping,
        search({ top: true }),
        hint ? placeholder(hint) : [],
        chosenLine,
        this.#access.of([]),
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap, ...lintKeymap, indentWithTab]),
        EditorView.contentAttributes.of({ "aria-label": label }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) onEdit();
          else if (update.selectionSet || (update.focusChanged && this.hasFocus)) onMove();
        }),
      ],
    });
  }

  get text() { return this.view.state.doc.toString(); }
  get hasFocus() { return this.view.hasFocus; }
  get caretLine() { return this.view.state.doc.lineAt(this.view.state.selection.main.head).number; }

  set readOnly(readOnly) {
    if (readOnly === this.view.state.readOnly) return;
    this.view.dispatch({ effects: this.#access.reconfigure(EditorState.readOnly.of(readOnly)) });
  }

  focus() { this.view.focus(); }
  undo() { undo(this.view); }

  // Only what differs is replaced, so the caret keeps its place. It is one step to undo.
  replace(text, { undoable = true } = {}) {
    const differences = diff(this.text, text, { timeout: DIFF_TIMEOUT });
    this.view.dispatch({
      changes: differences.map(({ fromA, toA, fromB, toB }) => ({ from: fromA, to: toA, insert: text.slice(fromB, toB) })),
      annotations: undoable ? isolateHistory.of("full") : Transaction.addToHistory.of(false),
    });
  }

  // Underlines problems. Gives for each its quick fixes, which do nothing once the text has changed.
  mark(problems) {
    const { doc } = this.view.state;
    const actionOf = (fix) => ({ name: fix.title, apply: () => this.#applyFix(doc, fix) });
    const diagnostics = problems.map((problem) => ({
      ...rangeOf(doc, problem),
      severity: SEVERITIES[problem.severity],
      message: [problem.message, problem.hint].filter(Boolean).join("\n"),
      actions: problem.fixes.map(actionOf),
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
    return diagnostics.map(({ actions }) => actions);
  }

  #applyFix(doc, fix) {
    if (!doc.eq(this.view.state.doc)) return;
    const { from, to } = rangeOf(doc, fix);
    this.view.dispatch({
      changes: { from, to, insert: fix.text },
      selection: { anchor: from + fix.text.length },
      annotations: isolateHistory.of("full"),
      scrollIntoView: true,
    });
    this.focus();
  }

  // Shades a line and scrolls to it, or shades none for 0.
  choose(line) {
    const { doc } = this.view.state;
    if (line && line <= doc.lines) {
      const { from } = doc.line(line);
      this.view.dispatch({ effects: [chooseLine.of(from), EditorView.scrollIntoView(from, { yMargin: 40 })] });
    } else if (this.view.state.field(chosenLine).size) {
      this.view.dispatch({ effects: chooseLine.of(null) });
    }
  }

  moveCaret(place) {
    this.view.dispatch({ selection: { anchor: offsetOf(this.view.state.doc, place) }, scrollIntoView: true });
    this.focus();
  }
}
