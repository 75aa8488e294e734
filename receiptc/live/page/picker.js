// The dialog in which a printer is found by search.

import { byId, closeOnBackdrop, element, notifyError } from "./dom.js";
import { call } from "./server.js";

const dialog = byId("picker");
const words = byId("words");
const list = byId("models");
let choices;
let onPick;
// The choices in the list, the index of the one that Enter takes, and the search that is under way.
let listed = [];
let selected = 0;
let searching;

function select(index, block = "nearest") {
  list.children[selected]?.setAttribute("aria-selected", false);
  selected = Math.max(0, Math.min(index, listed.length - 1));
  list.children[selected]?.setAttribute("aria-selected", true);
  list.children[selected]?.scrollIntoView({ block });
  words.setAttribute("aria-activedescendant", `model-${selected}`);
}

function pick(choice) {
  if (!choice || !dialog.open) return;
  dialog.close();
  onPick(choice);
}

function show(found) {
  // Most printers that the catalogue lacks work with a generic profile.
  byId("no-model").hidden = found.length > 0;
  listed = found.length ? found : choices.filter(({ name }) => name.startsWith("generic"));
  list.replaceChildren(...listed.map((choice, index) => {
    const option = Object.assign(element("li"), { id: `model-${index}`, role: "option", onclick: () => pick(choice) });
    option.append(element("span", choice.title), element("code", choice.name), element("small", `${choice.width} dots`));
    return option;
  }));
  select(0);
}

async function search() {
  const asked = words.value;
  const names = await call("printers", { words: asked });
  if (asked === words.value) show(names.flatMap((name) => choices.filter((choice) => choice.name === name)));
}

words.oninput = () => (searching = search().catch(notifyError));
words.onkeydown = (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 }[event.key];
  if (step) select(selected + step);
  // A quick typist's Enter must not take a printer from the list for fewer letters.
  else if (event.key === "Enter") Promise.resolve(searching).then(() => pick(listed[selected]));
  else return;
  event.preventDefault();
};
closeOnBackdrop(dialog);

// Calls `picked` with one of `offered`, unless the user closes the dialog. The list starts at `current`.
export function pickPrinter(offered, current, picked) {
  choices = offered;
  onPick = picked;
  words.value = "";
  dialog.showModal();
  show(choices);
  select(choices.findIndex(({ name }) => name === current?.name), "center");
}
