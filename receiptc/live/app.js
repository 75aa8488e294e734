// Keeps the editors, the files on disk and the receipts in step.

import { Editor, baseName } from "./editor.js";
import { Paper } from "./paper.js";
import { element } from "./syntax.js";

const byId = (id) => document.getElementById(id);
const editors = new Map();
let papers = [];
let state;
let rendering = false;
let renderAgain = false;
// The paper and the bytes that the inspector shows a part of.
let inspected;

async function call(route, request = {}) {
  const response = await fetch(route, { method: "POST", body: JSON.stringify(request) }).catch(() => {
    throw new Error("The preview's server does not answer; your text is still here.");
  });
  const result = await response.json();
  if (!response.ok) throw new Error([result.message, result.hint].filter(Boolean).join("; "));
  return result;
}

function notify(message, bad = false) {
  Object.assign(byId("notice"), { textContent: message, className: bad ? "bad" : "" });
}

const isStream = () => state.language === "stream";
const editorOf = (file) => [...editors.values()].find((editor) => editor.file.name === file);
const hex = (offset) => offset.toString(16).toUpperCase().padStart(6, "0");
// The line of a stream's listing that holds a byte.
const lineOf = (offset) => (papers[0].view?.commands ?? []).findLastIndex(([start]) => start <= offset) + 1;

// For a text that is left out, the server reads the file, and says what is wrong with it.
function texts() {
  const readable = [...editors].filter(([, editor]) => !isStream() && !editor.unreadable);
  return Object.fromEntries(readable.map(([role, editor]) => [role, editor.text]));
}

function showListing() {
  const lines = (papers[0].view?.commands ?? []).map(([offset, bytes, name, meaning]) =>
    `${hex(offset)}  ${bytes.padEnd(25)}  ${meaning ? `${name.padEnd(14)}  ; ${meaning}` : name}`.replace(/[\r\n]/g, " "));
  editors.get("source").load({ name: state.name, text: lines.join("\n"), version: "", writable: false });
}

function problemItem({ severity, file, line, column, offset, message, hint, source, printers }) {
  const inFile = [baseName(file ?? ""), line].filter(Boolean).join(":");
  const place = offset !== null && (isStream() || !file) ? `byte ${offset}` : inFile || severity;
  const only = printers.size < new Set(papers.map((paper) => paper.printer)).size ? ` (${[...printers].join(", ")})` : "";
  const button = element("button");
  button.append(element("b", `${place} `), message + only);
  if (!editorOf(file)) button.append(element("code", source.trim()));
  button.append(element("small", hint));
  button.onclick = () => editorOf(file)?.reveal(line, column);
  const item = element("li", "", severity);
  item.append(button);
  return item;
}

function showProblems(views) {
  const problems = new Map();
  for (const view of views) {
    for (const diagnostic of view.diagnostics) {
      const key = JSON.stringify(diagnostic);
      const place = isStream() && diagnostic.offset !== null ? { file: state.name, line: lineOf(diagnostic.offset) } : {};
      if (!problems.has(key)) problems.set(key, { ...diagnostic, ...place, printers: new Set() });
      problems.get(key).printers.add(view.printer);
    }
  }
  byId("problems").replaceChildren(...[...problems.values()].map(problemItem));
  for (const editor of editors.values()) {
    editor.diagnostics = [...problems.values()].filter((problem) => problem.file === editor.file.name);
    editor.paintMarks();
  }
}

// One request at a time; edits made meanwhile are rendered together next.
async function render() {
  renderAgain = rendering;
  if (rendering) return;
  rendering = true;
  try {
    const shown = [...papers];
    const views = await call("render", { texts: texts(), printers: shown.map((paper) => paper.printer) });
    shown.forEach((paper, index) => paper.show(views[index], baseName(state.name).replace(/\.\w+$/, "")));
    if (isStream()) showListing();
    showProblems(views);
    if (!papers.some((paper) => paper === inspected?.paper && paper.view.bin === inspected.bin)) followCaret();
  } catch (error) {
    notify(error.message, true);
  }
  rendering = false;
  if (renderAgain) render();
}

function closeInspector() {
  inspected = undefined;
  byId("inspector").hidden = true;
  papers.forEach((paper) => paper.highlight(() => false));
  editors.forEach((editor) => editor.reveal(0));
}

// Frames what the line under the caret prints.
function followCaret() {
  closeInspector();
  const editor = editors.get("source");
  if (document.activeElement !== editor?.area) return;
  const line = editor.caretLine;
  const offset = papers[0].view?.commands[line - 1]?.[0];
  const test = (mark) => (isStream() ? mark.start <= offset && offset < mark.end : mark.file === state.name && mark.line === line);
  papers.filter((paper) => !paper.outdated).forEach((paper) => paper.highlight(test));
}

function inspect(paper, mark) {
  closeInspector();
  inspected = { paper, bin: paper.view.bin };
  paper.highlight((each) => each.start === mark.start);
  const size = `${(mark.end - mark.start).toLocaleString("en")} bytes`;
  const origin = mark.line ? `${baseName(mark.file)}:${mark.line} · ${size}` : size;
  Object.assign(byId("origin"), { textContent: origin, title: mark.file ?? "" });
  byId("origin-source").textContent = mark.source?.trim() ?? "";
  const { commands } = paper.view;
  const first = commands.findLastIndex(([offset]) => offset <= mark.start);
  byId("commands").replaceChildren(...commands.slice(first).filter(([offset]) => offset < mark.end).map(([offset, ...cells]) => {
    const row = element("tr");
    row.append(...[hex(offset), ...cells].map((text) => element("td", text)));
    return row;
  }));
  byId("inspector").hidden = false;
  if (isStream()) editors.get("source").reveal(lineOf(mark.start));
  else editorOf(mark.file)?.reveal(mark.line);
}

async function save(editor) {
  if (!editor.canSave || editor.saving !== undefined) return;
  const text = (editor.saving = editor.text);
  try {
    const { version } = await call("save", { role: editor.root.id, text, version: editor.file.version });
    editor.file = editor.onDisk = { ...editor.file, text, version };
    notify(`Saved ${baseName(editor.file.name)}`);
  } catch (error) {
    notify(`${baseName(editor.file.name)}: ${error.message}`, true);
  }
  editor.saving = undefined;
  editor.paint();
}

async function download(paper, format) {
  try {
    const { type, content } = await call("download", { texts: texts(), printer: paper.printer, format });
    Object.assign(element("a"), { href: `data:${type};base64,${content}`, download: `${paper.fileName}.${format}` }).click();
  } catch (error) {
    notify(error.message, true);
  }
}

function addPaper(printer) {
  const onRemove = (paper) => {
    papers = papers.filter((other) => other !== paper);
    paper.root.remove();
    byId("add").disabled = false;
    render();
  };
  papers.push(new Paper(state.choices, printer, { onChange: render, onRemove, onPick: inspect, onDownload: download }));
  byId("papers").append(papers.at(-1).root);
  byId("add").disabled = papers.length >= state.mostPrinters;
}

// A double click prints once, however quick the printer is.
async function send(event) {
  if (event.detail > 1) return;
  byId("send").disabled = true;
  notify("Sending…");
  await call("send", { texts: texts() }).then((result) => notify(result.message), (error) => notify(error.message, true));
  byId("send").disabled = false;
}

function addEditor(role) {
  const onEdit = () => {
    if (!byId("notice").className) notify("");
    render();
  };
  const editor = new Editor(role, role === "data" ? "data" : state.language, { onEdit, onSave: save, onMove: followCaret });
  editor.fold(role === "data" && matchMedia("(max-width: 760px)").matches);
  editors.set(role, editor);
  byId("editors").append(editor.root);
}

function start() {
  document.title = `${baseName(state.name)} – receiptc`;
  (isStream() ? ["source"] : Object.keys(state.files)).forEach(addEditor);
  byId("files").hidden = !editors.size;
  state.shown.forEach(addPaper);
  if (isStream()) showListing();
  byId("add").onclick = () => {
    addPaper(state.choices.find((choice) => papers.every((paper) => paper.choice.name !== choice.name)));
    papers.at(-1).root.scrollIntoView({ block: "nearest" });
    render();
  };
  byId("zoom").onclick = () => byId("zoom").setAttribute("aria-pressed", byId("papers").classList.toggle("zoomed"));
  byId("close").onclick = closeInspector;
  if (state.destination) {
    const { url, printer } = state.destination;
    Object.assign(byId("send"), { hidden: false, onclick: send, title: url, textContent: `Print on ${printer}` });
  }
  addEventListener("keydown", (event) => {
    if (event.key.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    editors.forEach(save);
  });
  addEventListener("beforeunload", (event) => {
    if ([...editors.values()].some((editor) => editor.edited)) event.preventDefault();
  });
}

// With a stamp, the server answers as soon as a file changes.
for (let stamp, lost = false; ; ) {
  try {
    const first = !state;
    state = await call("state", { stamp });
    if (first) start();
    if (lost) notify("");
    Object.entries(state.files).forEach(([role, file]) => editors.get(role)?.follow(file));
    if (state.stamp !== stamp) render();
    [stamp, lost] = [state.stamp, false];
  } catch (error) {
    [stamp, lost] = [undefined, true];
    notify(error.message, true);
    await new Promise((resume) => setTimeout(resume, 1000));
  }
}
