// The dialog that offers a receipt to start from. A choice only fills the editors, and nothing is saved by it.

import { baseName, button, byId, closeOnBackdrop, element, notify, notifyError } from "./dom.js";
import { call } from "./server.js";

const dialog = byId("gallery");
let starts;
let panels;

const titleOf = (name) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
const isSample = (text) => !text.trim() || starts.some(({ data }) => data === text);
const takesSample = ({ language, file }) => language === "json" && file.writable;

function use(start) {
  const { source, data } = panels;
  const texts = [[source, start.source]];
  if (takesSample(data) && (isSample(data.text) || byId("replace-data").checked)) texts.push([data, start.data]);
  const changing = texts.filter(([panel, text]) => panel.text !== text);
  dialog.close();
  for (const [panel, text] of changing) panel.editor.replace(text);
  source.fold(false);
  source.editor.moveCaret({ line: 1, column: 1 });
  const undo = () => changing.forEach(([panel]) => panel.editor.undo());
  notify(`Started from “${titleOf(start.name)}”. Nothing is saved yet.`, { undo });
}

function card(start) {
  const picture = element("span", "", "picture");
  const choice = button("", () => use(start), "start");
  choice.append(picture, element("b", titleOf(start.name)), element("small", start.summary));
  return choice;
}

// One picture at a time, and only while they can be seen, so that they do not hold up the user's own paper.
async function addPictures() {
  for (const [index, { name }] of starts.entries()) {
    const frame = byId("starts").children[index].firstChild;
    if (!dialog.open) return;
    if (frame.firstChild) continue;
    const { png } = await call("gallery-picture", { name });
    frame.replaceChildren(Object.assign(element("img"), { src: `data:image/png;base64,${png}`, alt: "" }));
  }
}

export async function openGallery(source, data) {
  panels = { source, data };
  try {
    if (!starts) {
      starts = await call("gallery");
      byId("starts").replaceChildren(...starts.map(card));
    }
    const name = baseName(source.file.name);
    byId("gallery-effect").textContent = source.text.trim()
      ? `Your choice replaces the text of ${name} in the page. You can undo that.`
      : `Choose a receipt to make your own. ${name} is written when you save.`;
    byId("data-name").textContent = baseName(data.file.name);
    byId("replace-data").checked = false;
    byId("replace-data").parentElement.hidden = !takesSample(data) || isSample(data.text);
    dialog.showModal();
    await addPictures();
  } catch (error) {
    notifyError(error);
  }
}

byId("close-gallery").onclick = () => dialog.close();
closeOnBackdrop(dialog);
