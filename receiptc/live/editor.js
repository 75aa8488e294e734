// A text area over a coloured copy of its text. Users' text only ever goes into textContent.

const SYNTAX = /(?<comment>#.*)|(?<string>"(?:\{\{.*?\}\}|\\.|[^"\\])*"?)|(?<field>\{\{.*?\}\})|(?<keyword>(?<=^\s*)[a-z_]+\b)|(?<attribute>\b\w+(?==))/g;
const MOST_COLOURED_LINES = 3000;

export function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function colouredLine(text, coloured) {
  const line = element("div");
  let position = 0;
  for (const match of coloured ? text.matchAll(SYNTAX) : []) {
    const kind = Object.keys(match.groups).find((name) => match.groups[name]);
    line.append(text.slice(position, match.index));
    match[0].split(/(\{\{.*?\}\})/).forEach((part, index) => line.append(element("span", part, index % 2 ? "field" : kind)));
    position = match.index + match[0].length;
  }
  line.append(text.slice(position));
  return line;
}

export class Editor {
  constructor(role, { onEdit, onSave }) {
    this.root = document.getElementById("editor-template").content.firstElementChild.cloneNode(true);
    this.root.id = role;
    this.area = this.part("textarea");
    this.area.setAttribute("aria-label", role);
    this.diagnostics = [];
    this.area.addEventListener("input", () => { this.paint(); onEdit(); });
    this.area.addEventListener("keydown", (event) => this.indent(event));
    this.part(".save").onclick = () => onSave(this);
    this.part(".theirs").onclick = () => { this.load(this.onDisk); onEdit(); };
    this.part(".mine").onclick = () => { this.file = this.onDisk; this.paint(); };
  }

  part(selector) { return this.root.querySelector(selector); }
  get text() { return this.area.value; }
  get edited() { return this.text !== this.file.text; }

  load(file) {
    this.file = this.onDisk = file;
    this.area.value = file.text;
    this.paint();
  }

  // Unsaved text is never replaced without asking.
  follow(file) {
    this.onDisk = file;
    if (!this.file || (file.version !== this.file.version && !this.edited)) this.load(file);
    else if (file.text === this.text || file.text === this.saving) this.file = file;
    this.paint();
  }

  paint() {
    const texts = this.text.split("\n");
    const lines = texts.map((text) => colouredLine(text, texts.length < MOST_COLOURED_LINES && text.length < 1000));
    for (const { line, severity, message } of this.diagnostics.toReversed()) {
      if (!lines[line - 1]) continue;
      lines[line - 1].className = severity;
      lines[line - 1].dataset.message = message;
    }
    lines[this.chosen - 1]?.classList.add("chosen");
    const fragment = new DocumentFragment();
    lines.forEach((line) => fragment.append(line));
    this.part(".lines").replaceChildren(fragment);
    this.area.scrollTo(0, 0);
    this.part(".name").textContent = this.file.name;
    this.part(".state").textContent = !this.file.writable ? "not saved from here" : this.edited ? "edited" : this.file.version ? "" : "new file";
    this.part(".save").disabled = !this.edited || !this.file.writable;
    this.part(".conflict").hidden = this.onDisk.version === this.file.version;
  }

  reveal(line, column) {
    this.chosen = line;
    this.paint();
    this.part(".chosen")?.scrollIntoView({ block: "nearest", inline: "start" });
    if (!column) return;
    const start = this.text.split("\n", line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(start, start);
  }

  // Tab indents and Enter keeps the indentation; Escape, then Tab, leaves the field.
  indent(event) {
    const before = this.text.slice(0, this.area.selectionStart).split("\n").pop();
    const blanks = before.match(/^\s*/)[0] + (before.trimEnd().endsWith(":") ? "  " : "");
    const insertion = { Tab: this.leaving || event.shiftKey ? "" : "  ", Enter: "\n" + blanks }[event.key];
    this.leaving = event.key === "Escape";
    if (insertion && !event.isComposing) {
      event.preventDefault();
      document.execCommand("insertText", false, insertion);
    }
  }
}
