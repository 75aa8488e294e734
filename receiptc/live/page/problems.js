// Errors, warnings and notes: underlined in the editors, and listed under them.

import { baseName, button, byId, element } from "./dom.js";

const MOST_LISTED = 200;

// The problems of some views, each once, with the printers that it holds for.
export function problemsOf(views) {
  const problems = new Map();
  for (const { printer, diagnostics, notes = [] } of views) {
    for (const problem of [...diagnostics, ...notes]) {
      const key = JSON.stringify(problem);
      if (!problems.has(key)) problems.set(key, { ...problem, printers: new Set() });
      problems.get(key).printers.add(printer);
    }
  }
  return [...problems.values()].map((problem) => ({ ...problem, printers: [...problem.printers] }));
}

// Where a problem is underlined: in its own file, or else at the statement of the source that leads to it.
function spotOf(problem, panels) {
  const own = panels.find((panel) => panel.file.name === problem.file);
  if (own && problem.start) return { panel: own, start: problem.start, end: problem.end };
  return problem.call ? { panel: panels[0], ...problem.call } : {};
}

function item({ problem, spot, actions = [] }, printerCount) {
  const { severity, file, line, offset, message, hint, source, printers } = problem;
  const place = offset !== null && !line ? `byte ${offset}` : [baseName(file ?? ""), line].filter(Boolean).join(":");
  const only = printers.length < printerCount ? ` (${printers.join(", ")})` : "";
  const text = button("", () => {
    spot.panel?.fold(false);
    spot.panel?.editor.moveCaret(spot.start);
  }, "problem");
  text.append(element("b", `${place || severity} `), message + only);
  if (spot.panel?.file.name !== file) text.append(element("code", source.trim()));
  text.append(element("small", hint));
  const entry = element("li", "", severity);
  entry.append(text, ...actions.map(({ name, apply }) => button(name, apply, "fix")));
  return entry;
}

// The source is the first of the `panels`.
export function showProblems(problems, panels, printerCount) {
  const entries = problems.map((problem) => ({ problem, spot: spotOf(problem, panels) }));
  for (const panel of panels) {
    const own = entries.filter(({ spot }) => spot.panel === panel);
    const actions = panel.editor.mark(own.map(({ problem, spot }) => ({ ...problem, start: spot.start, end: spot.end })));
    own.forEach((entry, index) => (entry.actions = actions[index]));
  }
  const items = entries.slice(0, MOST_LISTED).map((entry) => item(entry, printerCount));
  if (entries.length > MOST_LISTED) items.push(element("li", `and ${entries.length - MOST_LISTED} more`, "more"));
  byId("problems").replaceChildren(...items);
}
