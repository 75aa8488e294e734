// Keeps the editors, the files on disk and the receipts in step.

import { Editor, element } from "./editor.js";
import { Paper } from "./paper.js";

const MOST_PRINTERS = 6;
const byId = (id) => document.getElementById(id);
const editors = new Map();
let papers = [];
let state;
let rendering = false;
let renderAgain = false;

async function call(route, request = {}) {
  const response = await fetch(route, { method: "POST", body: JSON.stringify(request) });
  const result = await response.json();
  if (!response.ok) throw new Error([result.message, result.hint].filter(Boolean).join(": "));
  return result;
}

function notify(message, bad = false) {
  Object.assign(byId("notice"), { textContent: message, className: bad ? "bad" : "" });
}

const texts = () => Object.fromEntries([...editors].map(([role, editor]) => [role, editor.text]));
const editorOf = (file) => [...editors.values()].find((editor) => editor.file.name === file);

function showProblems(views) {
  const problems = new Map();
  const faults = Object.values(state.files).flatMap((file) => file.fault ?? []);
  for (const view of views) {
    for (const diagnostic of [...faults, ...view.diagnostics]) {
      const key = JSON.stringify(diagnostic);
      problems.set(key, { ...diagnostic, printers: [...(problems.get(key)?.printers ?? []), view.printer] });
    }
  }
  byId("problems").replaceChildren(...[...problems.values()].map((problem) => {
    const { severity, file, line, column, offset, message, hint, printers } = problem;
    const place = line ? `${file.split(/[\\/]/).pop()}:${line}` : offset === null ? severity : `byte ${offset}`;
    const only = printers.length < views.length ? ` (${printers.join(", ")})` : "";
    const button = element("button");
    button.append(element("b", `${place} `), message + only, element("small", hint));
    button.onclick = () => editorOf(file)?.reveal(line, column);
    const item = element("li", "", severity);
    item.append(button);
    return item;
  }));
  for (const editor of editors.values()) {
    editor.diagnostics = [...problems.values()].filter((problem) => problem.file === editor.file.name);
    editor.paint();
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
    const stem = state.files.source.name.split(/[\\/]/).pop().replace(/\.\w+$/, "");
    const readable = !state.files.source.fault;
    shown.forEach((paper, index) => paper.show(readable ? views[index] : {}, stem));
    showProblems(views);
  } catch (error) {
    notify(error.message, true);
  }
  rendering = false;
  if (renderAgain) render();
}

function clearChoice() {
  byId("inspector").hidden = true;
  papers.forEach((paper) => { paper.part(".highlight").hidden = true; });
  editors.forEach((editor) => editor.reveal(0));
}

function inspect(mark, commands) {
  clearChoice();
  byId("inspector").hidden = false;
  const size = `${mark.end - mark.start} bytes`;
  byId("origin").textContent = mark.line ? `${mark.file.split(/[\\/]/).pop()}:${mark.line} · ${size}` : size;
  byId("origin-source").textContent = mark.source?.trim() ?? "";
  byId("commands").replaceChildren(...commands.map(([offset, ...cells]) => {
    const row = element("tr");
    row.append(...[offset.toString(16).toUpperCase().padStart(6, "0"), ...cells].map((text) => element("td", text)));
    return row;
  }));
  editorOf(mark.file)?.reveal(mark.line);
}

async function save(editor) {
  if (!editor.edited || !editor.file.writable) return;
  const text = (editor.saving = editor.text);
  try {
    const { version } = await call("save", { role: editor.root.id, text, version: editor.file.version });
    editor.file = editor.onDisk = { ...editor.file, text, version };
    notify(`Saved ${editor.file.name}`);
  } catch (error) {
    notify(error.message, true);
  }
  editor.saving = undefined;
  editor.paint();
}

function addPaper(name) {
  const onRemove = (paper) => {
    papers = papers.filter((other) => other !== paper);
    paper.root.remove();
    byId("add").disabled = false;
    render();
  };
  papers.push(new Paper(state.choices, name, { onChange: render, onRemove, onPick: inspect }));
  byId("papers").append(papers.at(-1).root);
  byId("add").disabled = papers.length >= MOST_PRINTERS;
}

async function send() {
  byId("send").disabled = true;
  notify("Sending…");
  await call("send", { texts: texts() }).then((result) => notify(result.message), (error) => notify(error.message, true));
  byId("send").disabled = false;
}

function start() {
  document.title = `${state.files.source.name} – receiptc`;
  for (const role of state.isStream ? [] : Object.keys(state.files)) {
    editors.set(role, new Editor(role, { onEdit: render, onSave: save }));
    byId("editors").append(editors.get(role).root);
  }
  state.printers.slice(0, MOST_PRINTERS).forEach(addPaper);
  byId("add").onclick = () => {
    addPaper(state.choices.find((choice) => papers.every((paper) => paper.choice.name !== choice.name)).name);
    render();
  };
  byId("close").onclick = clearChoice;
  if (state.destination) {
    Object.assign(byId("send"), { hidden: false, onclick: send, title: state.destination.url, textContent: `Print on ${state.destination.printer}` });
  }
  addEventListener("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    editors.forEach(save);
  });
  addEventListener("beforeunload", (event) => {
    if ([...editors.values()].some((editor) => editor.edited)) event.preventDefault();
  });
}

for (let lost = false; ; ) {
  try {
    const before = state;
    state = await call(before && !lost ? "watch" : "state", { stamp: before?.stamp });
    if (!before) start();
    if (lost) notify("");
    lost = false;
    editors.forEach((editor, role) => editor.follow(state.files[role]));
    if (state.stamp !== before?.stamp) render();
  } catch (error) {
    lost = true;
    notify(error instanceof TypeError ? "The preview's server has stopped; your text is still here." : error.message, true);
    await new Promise((resume) => setTimeout(resume, 1000));
  }
}
