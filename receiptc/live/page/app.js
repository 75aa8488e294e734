// Keeps the editors, the files on disk and the receipts in step.

import { assistance } from "./assistance.js";
import { baseName, byId, element, notify, notifyError } from "./dom.js";
import { FilePanel, save } from "./file.js";
import { openGallery } from "./gallery.js";
import { lineOfByte, listingOf, showInspector } from "./listing.js";
import { Paper } from "./paper.js";
import { pickPrinter } from "./picker.js";
import { showDestinations, startPrinting } from "./printing.js";
import { problemsOf, showProblems } from "./problems.js";
import { call } from "./server.js";

// A half-typed word is no error yet, so errors wait until the typing pauses this long. The paper never waits.
const PAUSE_MILLISECONDS = 300;

// The source, then the data. A picture has neither.
const panels = [];
let papers = [];
let state;
// Counts the changes to the texts, the files and the printers, so that an answer about an earlier state is known.
let edition = 0;
let rendering = false;
// The paper and the bytes that the inspector shows a part of.
let inspected;

const sleep = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));
const isStream = () => state.language === "stream";
const streamCommands = () => papers[0].view?.commands ?? [];

// For a text that is left out, the server reads the file, and says what is wrong with it.
function texts() {
  const readable = panels.filter((panel) => !isStream() && !panel.unreadable);
  return Object.fromEntries(readable.map((panel) => [panel.role, panel.text]));
}

function inListing(problem) {
  if (problem.offset === null) return problem;
  const line = lineOfByte(streamCommands(), problem.offset);
  return { ...problem, file: state.name, start: { line, column: 1 }, end: { line, column: Infinity } };
}

// Drawing stops at the first error, so the server is then asked for all of them.
async function report(views, request, reported) {
  let problems = problemsOf(views);
  if (views.some((view) => !view.png)) {
    await sleep(PAUSE_MILLISECONDS);
    if (reported !== edition) return;
    papers.filter((paper, index) => !views[index].png).forEach((paper) => paper.outdate());
    followCaret();
    const all = state.language === "rcpt" ? await call("check", request).catch(() => []) : [];
    if (all.some((problem) => problem.severity === "error")) problems = all;
  }
  if (reported !== edition) return;
  showProblems(isStream() ? problems.map(inListing) : problems, panels, new Set(request.printers).size);
}

async function renderOnce() {
  const rendered = edition;
  const shown = [...papers];
  const request = { texts: texts(), printers: shown.map((paper) => paper.printer) };
  const views = await call("render", request);
  shown.forEach((paper, index) => views[index].png && paper.show(views[index], baseName(state.name).replace(/\.\w+$/, "")));
  if (isStream()) panels[0].editor.replace(listingOf(streamCommands()), { undoable: false });
  if (!papers.some((paper) => paper === inspected?.paper && paper.view.bin === inspected.bin)) followCaret();
  report(views, request, rendered);
}

// One request at a time; edits made meanwhile are rendered together next.
async function render() {
  edition++;
  if (rendering) return;
  rendering = true;
  // Changes that are made together, such as to the source and the data, are rendered together.
  await Promise.resolve();
  for (let rendered; rendered !== edition; ) {
    rendered = edition;
    await renderOnce().catch(notifyError);
  }
  rendering = false;
}

function closeInspector() {
  inspected = undefined;
  byId("inspector").hidden = true;
  papers.forEach((paper) => paper.highlight(() => false));
  panels.forEach((panel) => panel.editor.choose(0));
}

// Frames what the line under the caret prints.
function followCaret() {
  closeInspector();
  if (!panels[0]?.editor.hasFocus) return;
  const line = panels[0].editor.caretLine;
  const offset = streamCommands()[line - 1]?.[0];
  const test = (mark) => (isStream() ? mark.start <= offset && offset < mark.end : mark.file === state.name && mark.line === line);
  papers.filter((paper) => !paper.outdated).forEach((paper) => paper.highlight(test));
}

function inspect(paper, mark) {
  closeInspector();
  inspected = { paper, bin: paper.view.bin };
  paper.highlight((each) => each.start === mark.start);
  showInspector(paper.view.commands, mark);
  if (!panels.length || !(isStream() || mark.file === state.name)) return;
  panels[0].fold(false);
  panels[0].editor.choose(isStream() ? lineOfByte(streamCommands(), mark.start) : mark.line);
}

async function download(paper, format) {
  const { type, content } = await call("download", { texts: texts(), printer: paper.printer, format });
  Object.assign(element("a"), { href: `data:${type};base64,${content}`, download: `${paper.fileName}.${format}` }).click();
}

function paintHeader() {
  byId("add").disabled = papers.length >= state.mostPrinters;
  byId("example-printer").textContent = JSON.stringify(papers[0].printer);
}

// The printers are kept in the page's address. So they outlast a reload, and a new command starts with its own.
function printersChanged() {
  history.replaceState(null, "", `?${new URLSearchParams(papers.map((paper) => ["printer", paper.printer]))}`);
  paintHeader();
  render();
}

function printersInAddress() {
  return new URLSearchParams(location.search).getAll("printer").slice(0, state.mostPrinters).flatMap((printer) => {
    const [, name, width] = printer.match(/^(.*?)(?::width=(\d+))?$/s);
    const choice = state.choices.find((each) => each.name === name);
    return choice ? [{ name, width: Number(width ?? choice.width) }] : [];
  });
}

function addPaper({ name, width }) {
  const paper = new Paper(state.choices.find((choice) => choice.name === name), width, {
    onChange: printersChanged,
    onSearch: () => pickPrinter(state.choices, paper.choice, (choice) => {
      paper.setPrinter(choice, choice.width);
      printersChanged();
    }),
    onRemove: () => {
      papers = papers.filter((other) => other !== paper);
      paper.root.remove();
      printersChanged();
    },
    onPick: (mark) => inspect(paper, mark),
    onDownload: (format) => download(paper, format).catch(notifyError),
  });
  papers.push(paper);
  byId("papers").append(paper.root);
  return paper;
}

// Replaces a panel's text by what a route makes of the texts, unless the user has typed on.
async function rewrite(panel, route) {
  const before = panel.text;
  try {
    const { text } = await call(route, { texts: texts() });
    if (panel.text !== before) return;
    notify(text === before ? "Nothing needed changing." : "");
    panel.editor.replace(text);
    panel.editor.focus();
  } catch (error) {
    notify(`The template has an error: ${error.message}`, { kind: "doubtful" });
  }
}

function onEdit() {
  if (!byId("notice").classList.contains("bad")) notify("");
  render();
}

function addPanels() {
  const { source, data } = state.files;
  if (isStream()) {
    const listing = { name: state.name, text: "", version: "", writable: false };
    panels.push(new FilePanel("source", listing, { language: "stream", onEdit() {}, onMove: followCaret }));
  } else if (state.language === "receiptline") {
    panels.push(new FilePanel("source", source, { language: "receiptline", onEdit, onMove: followCaret }));
  } else if (state.language === "rcpt") {
    const hint = 'Write a statement such as: text "Hello"\nCtrl+Space lists them all.';
    const language = /\.(toml|ya?ml|[ct]sv)$/i.test(data.name) ? "data" : "json";
    panels.push(
      new FilePanel("source", source, { language: "rcpt", hint, extensions: assistance(texts), onEdit, onMove: followCaret }),
      new FilePanel("data", data, { language, hint: "The values that {{ … }} prints", onEdit, onMove() {} }),
    );
    addTemplateTools(...panels);
  }
  document.body.classList.toggle("no-files", !panels.length);
}

function addTemplateTools(source, data) {
  const format = () => rewrite(source, "format");
  source.addButton("Format", "Shift+Alt+F", format).id = "format";
  addEventListener("keydown", (event) => {
    if (event.code !== "KeyF" || !event.shiftKey || !event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    format();
  });
  if (data.language === "json") {
    data.addButton("Make sample data", "Make up a value for each field that the template reads", () => rewrite(data, "sample")).id = "sample";
  }
  data.fold(matchMedia("(max-width: 760px)").matches);
  Object.assign(byId("open-gallery"), { hidden: false, onclick: () => openGallery(source, data) });
  if (!source.unreadable && !source.text.trim()) openGallery(source, data);
}

function start() {
  document.title = `${baseName(state.name)} – receiptc`;
  addPanels();
  const kept = printersInAddress();
  (kept.length ? kept : state.shown).forEach(addPaper);
  startPrinting(texts);
  paintHeader();
  byId("add").onclick = () => pickPrinter(state.choices, null, (choice) => {
    addPaper(choice).root.scrollIntoView({ block: "nearest" });
    printersChanged();
  });
  byId("zoom").onclick = () => byId("zoom").setAttribute("aria-pressed", byId("papers").classList.toggle("zoomed"));
  byId("close").onclick = closeInspector;
  addEventListener("keydown", (event) => {
    if (event.key?.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    save(panels);
  });
  addEventListener("beforeunload", (event) => {
    if (panels.some((panel) => panel.edited)) event.preventDefault();
  });
}

// With a stamp, the server answers as soon as a file changes.
for (let stamp, lost = false; ; ) {
  const first = !state;
  try {
    state = await call("state", { stamp });
  } catch (error) {
    [stamp, lost] = [undefined, true];
    notifyError(error);
    await sleep(1000);
    continue;
  }
  if (first) start();
  if (lost) notify("");
  for (const panel of isStream() ? [] : panels) {
    if (state.files[panel.role]) panel.follow(state.files[panel.role]);
  }
  showDestinations(state.destinations);
  if (state.stamp !== stamp) render();
  [stamp, lost] = [state.stamp, false];
}
