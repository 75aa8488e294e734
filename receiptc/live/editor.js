// A text area over a coloured copy of its text.

import { colouredLine } from "./syntax.js";

const INDENT = "  ";

export const baseName = (path) => path.split(/[\\/]/).pop();

export class Editor {
  constructor(role, language, { onEdit, onSave, onMove }) {
    this.root = document.getElementById("editor-template").content.firstElementChild.cloneNode(true);
    this.root.id = role;
    this.language = language;
    this.area = this.part("textarea");
    this.area.setAttribute("aria-label", role);
    this.diagnostics = [];
    this.painted = [];
    this.area.addEventListener("input", () => { this.paint(); onEdit(); });
    this.area.addEventListener("keydown", (event) => this.handleKey(event));
    for (const kind of ["keyup", "click"]) this.area.addEventListener(kind, () => onMove(this));
    this.part(".name").onclick = () => this.fold(!this.root.classList.contains("folded"));
    this.part(".save").onclick = () => onSave(this);
    this.part(".theirs").onclick = () => { this.load(this.onDisk); onEdit(); };
    this.part(".mine").onclick = () => { this.file = this.onDisk; this.paint(); };
  }

  part(selector) { return this.root.querySelector(selector); }
  get text() { return this.area.value; }
  get edited() { return this.text !== (this.file.text ?? ""); }
  get unreadable() { return this.file.text === null && !this.edited; }
  get canSave() { return this.file.writable && (this.edited || (!this.file.version && this.text !== "")); }
  get caretLine() { return this.text.slice(0, this.area.selectionStart).split("\n").length; }

  fold(folded) {
    this.root.classList.toggle("folded", folded);
    this.part(".name").setAttribute("aria-expanded", !folded);
  }

  load(file) {
    const caret = this.area.selectionStart;
    this.file = this.onDisk = file;
    this.area.value = file.text ?? "";
    this.area.setSelectionRange(caret, caret);
    this.paint();
  }

  // Unsaved text is never replaced without asking, and the text of a deleted file stays.
  follow(file) {
    this.onDisk = file;
    if (!this.file) this.load(file);
    else if (!file.version && file.text !== null) this.file = { ...file, text: this.file.text ?? "" };
    else if (file.text === this.text || file.text === this.saving) this.file = file;
    else if (!this.edited) this.load(file);
    this.paint();
  }

  // Only the lines between the first and the last change are made anew.
  paintText() {
    const [old, texts, sheet] = [this.painted, this.text.split("\n"), this.part(".lines")];
    const common = Math.min(old.length, texts.length);
    let [head, tail] = [0, 0];
    while (head < common && old[head] === texts[head]) head++;
    while (head + tail < common && old.at(-1 - tail) === texts.at(-1 - tail)) tail++;
    [...sheet.children].slice(head, old.length - tail).forEach((line) => line.remove());
    const fragment = new DocumentFragment();
    texts.slice(head, texts.length - tail).forEach((text) => fragment.append(colouredLine(text, this.language)));
    sheet.insertBefore(fragment, sheet.children[head] ?? null);
    this.painted = texts;
    this.area.scrollTo(0, 0);
  }

  paintMarks() {
    const sheet = this.part(".lines");
    for (const line of sheet.querySelectorAll(".error, .warning, .chosen")) {
      line.className = "";
      delete line.dataset.message;
    }
    for (const { line, severity, message } of this.diagnostics.toReversed()) {
      if (!sheet.children[line - 1]) continue;
      sheet.children[line - 1].className = severity;
      sheet.children[line - 1].dataset.message = message;
    }
    sheet.children[this.chosen - 1]?.classList.add("chosen");
  }

  get state() {
    if (this.unreadable) return "cannot be read";
    if (this.language === "stream") return "the commands, as the first printer reads them";
    if (!this.file.writable) return "outside the template's folder, so not saved from here";
    return this.edited ? "edited" : this.file.version ? "" : "not on disk";
  }

  paint() {
    this.paintText();
    this.paintMarks();
    Object.assign(this.part(".name"), { textContent: baseName(this.file.name), title: this.file.name });
    this.area.readOnly = this.unreadable || this.language === "stream";
    this.part(".state").textContent = this.state;
    Object.assign(this.part(".save"), { disabled: !this.canSave, hidden: this.language === "stream" });
    this.part(".conflict").hidden = this.onDisk.version === this.file.version;
  }

  // Marks a line, or none for 0. With a column, puts the caret there.
  reveal(line, column) {
    this.chosen = line;
    this.paintMarks();
    if (!line) return;
    this.fold(false);
    this.part(".chosen")?.scrollIntoView({ block: "nearest", inline: "start" });
    if (!column) return;
    const lines = this.text.split("\n", line);
    const before = [...lines.slice(0, -1), [...lines.at(-1)].slice(0, column - 1).join("")].join("\n");
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(before.length, before.length);
  }

  // Through the browser's own command, so that undo works.
  insert(text) { document.execCommand(text ? "insertText" : "delete", false, text); }

  changeLines(change) {
    const { selectionStart: from, selectionEnd: to } = this.area;
    const start = from && this.text.lastIndexOf("\n", from - 1) + 1;
    const end = (this.text + "\n").indexOf("\n", Math.max(from, to - 1));
    const old = this.text.slice(start, end);
    const text = change(old.split("\n")).join("\n");
    if (text === old) return;
    this.area.setSelectionRange(start, end);
    this.insert(text);
    const caret = Math.max(start, from + text.length - old.length);
    this.area.setSelectionRange(...(from === to ? [caret, caret] : [start, start + text.length]));
  }

  actionFor({ key, shiftKey, ctrlKey, metaKey }) {
    const { selectionStart: from, selectionEnd: to } = this.area;
    if (key === "Tab" && !this.leaving) {
      if (shiftKey) return () => this.changeLines((lines) => lines.map((line) => line.replace(/^( {1,2}|\t)/, "")));
      if (from === to) return () => this.insert(INDENT);
      return () => this.changeLines((lines) => lines.map((line) => line && INDENT + line));
    }
    if (key === "Enter") {
      const before = this.text.slice(0, from).split("\n").pop();
      const opensBlock = this.language === "rcpt" && /^[^#]*:\s*$/.test(before);
      return () => this.insert("\n" + before.match(/^\s*/)[0] + (opensBlock ? INDENT : ""));
    }
    if (key === "/" && (ctrlKey || metaKey) && this.language === "rcpt") return () => this.changeLines(toggleComments);
  }

  // Tab indents, so Escape and then Tab leaves the field.
  handleKey(event) {
    const action = !event.isComposing && !this.area.readOnly && this.actionFor(event);
    if (event.key !== "Shift") this.leaving = event.key === "Escape";
    if (!action) return;
    event.preventDefault();
    action();
  }
}

function toggleComments(lines) {
  const commented = lines.every((line) => /^\s*(#|$)/.test(line));
  return lines.map((line) => (commented ? line.replace(/# ?/, "") : line.replace(/\S/, "# $&")));
}
