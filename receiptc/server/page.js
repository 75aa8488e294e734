// Shows the devices and recent jobs. It uses only the routes that any till may use.
"use strict";

const REFRESH_MILLISECONDS = 2000;
const UNFINISHED = ["queued", "sending"];
const byId = (id) => document.getElementById(id);

let token = sessionStorage.getItem("token") ?? "";
// The job that the user chose. Until then, the newest is shown.
let chosenId = null;
let shownJob = null;
let previewedId = null;
// A reprint keeps its key until it is answered, so that pressing again after a lost answer prints only once.
const reprintKeys = new Map();
// What each list was last drawn from. Drawing it again unchanged would take the keyboard's focus away.
const drawnFrom = new Map();
let latestRefresh = 0;
let lostContact = false;

class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

async function call(path, method = "GET", headers = {}) {
  const authorization = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(path, { method, headers: { ...headers, ...authorization } });
  if (!response.ok) {
    const body = await response.json().catch(() => ({ error: response.statusText }));
    throw new Refusal(response.status, body.error);
  }
  return response;
}

async function read(path) {
  return (await call(path)).json();
}

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function stateLabel(state) {
  return element("span", `state ${state}`, state.replace("_", " "));
}

function timeOf(text) {
  return new Date(text).toLocaleString([], { dateStyle: "short", timeStyle: "medium" });
}

function drawList(id, entries, draw) {
  const source = JSON.stringify(entries);
  if (drawnFrom.get(id) === source) return;
  drawnFrom.set(id, source);
  byId(id).replaceChildren(...entries.map(draw));
}

function deviceCard(device) {
  return element(
    "li",
    "",
    stateLabel(device.state),
    element("strong", "", device.name),
    element("div", "faint", device.printer),
    element("div", "faint", device.to),
    element("div", "", device.waiting ? `${device.waiting} waiting` : ""),
    element("div", "detail", device.detail),
  );
}

function jobRow(job) {
  const row = element(
    "button",
    "",
    element("span", "faint", timeOf(job.created_at)),
    element("span", "", job.device),
    element("span", "", job.template + (job.reprint_of ? " (reprint)" : "")),
    stateLabel(job.state),
    element("span", "detail", job.detail),
  );
  row.dataset.id = job.id;
  row.onclick = () => {
    chosenId = job.id;
    showJob(job);
    byId("job").scrollIntoView({ block: "nearest" });
  };
  return element("li", "", row);
}

function showJob(job) {
  shownJob = job;
  byId("job").hidden = !job;
  for (const row of byId("jobs").querySelectorAll("button")) {
    row.setAttribute("aria-pressed", row.dataset.id === job?.id);
  }
  if (!job) return;

  byId("job-title").replaceChildren(`${job.template} on ${job.device}: `, stateLabel(job.state));
  byId("job-facts").textContent = `${job.id}, ${job.size.toLocaleString()} bytes for ${job.printer}`;
  const notes = [job.detail, ...job.warnings.map((warning) => warning.message)];
  if (job.erased) notes.push("Its contents have been deleted.");
  drawList("job-notes", notes.filter(Boolean), (note) => element("li", "", note));
  byId("cancel").hidden = job.state !== "queued";
  byId("reprint").hidden = job.erased || UNFINISHED.includes(job.state);
  if (job.erased || previewedId !== job.id) showPaper(job);
}

async function showPaper(job) {
  const paper = byId("paper");
  paper.hidden = true;
  previewedId = job.id;
  if (job.erased) return;
  try {
    const picture = await (await call(`jobs/${job.id}/preview`)).blob();
    if (previewedId !== job.id) return;
    URL.revokeObjectURL(paper.src);
    paper.src = URL.createObjectURL(picture);
    paper.hidden = false;
  } catch (error) {
    byId("notice").textContent = `There is no preview: ${error.message}`;
  }
}

async function refresh() {
  const turn = ++latestRefresh;
  try {
    const [{ devices }, { jobs }] = await Promise.all([read("devices"), read(`jobs?state=${byId("filter").value}`)]);
    const wantedId = chosenId;
    const job = wantedId ? (jobs.find(({ id }) => id === wantedId) ?? (await read(`jobs/${wantedId}`))) : jobs[0];
    if (turn !== latestRefresh) return;

    showLogin(false);
    if (lostContact) byId("notice").textContent = "";
    lostContact = false;
    drawList("devices", devices, deviceCard);
    drawList("jobs", jobs, jobRow);
    byId("no-devices").hidden = devices.length > 0;
    byId("no-jobs").hidden = jobs.length > 0;
    showJob(wantedId === chosenId ? job : shownJob);
  } catch (error) {
    if (turn !== latestRefresh) return;
    lostContact = true;
    if (error.status === 404) chosenId = null;
    if (error.status === 401) {
      showLogin(true);
      byId("notice").textContent = token ? "That token is wrong." : "";
    } else {
      byId("notice").textContent = `The server does not answer, so this page may be out of date: ${error.message}`;
    }
  }
}

function showLogin(isNeeded) {
  byId("login").hidden = !isNeeded;
  document.querySelector("main").hidden = isNeeded;
}

// Cancels or reprints the job that is shown, and then shows the job that the server answers with.
async function act(action, headers = {}) {
  const job = shownJob;
  byId(action).disabled = true;
  try {
    chosenId = (await (await call(`jobs/${job.id}/${action}`, "POST", headers)).json()).id;
    reprintKeys.delete(job.id);
    byId("notice").textContent = "";
  } catch (error) {
    byId("notice").textContent = `The ${action} failed: ${error.message}`;
  }
  await refresh();
  byId(action).disabled = false;
}

byId("cancel").onclick = () => act("cancel");
byId("reprint").onclick = () => {
  // crypto.randomUUID is missing on a page that came over plain HTTP from another machine.
  if (!reprintKeys.has(shownJob.id)) reprintKeys.set(shownJob.id, crypto.getRandomValues(new Uint32Array(4)).join("-"));
  act("reprint", { "Idempotency-Key": reprintKeys.get(shownJob.id) });
};
// A new job must not slip under the buttons while the user reaches for one.
for (const kind of ["pointerenter", "focusin"]) {
  byId("job").addEventListener(kind, () => (chosenId ??= shownJob?.id));
}
byId("filter").onchange = () => {
  chosenId = null;
  refresh();
};
byId("login").onsubmit = (event) => {
  event.preventDefault();
  token = byId("token").value.trim();
  sessionStorage.setItem("token", token);
  refresh();
};

async function keepRefreshing() {
  if (byId("login").hidden && !document.hidden) await refresh();
  setTimeout(keepRefreshing, REFRESH_MILLISECONDS);
}
keepRefreshing();
