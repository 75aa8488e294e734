// A file in the page: its editor, and how that text stands to the one on disk.

import { baseName, button, byId, fromTemplate, notify } from "./dom.js";
import { Editor } from "./editor.js";
import { call } from "./server.js";

export class FilePanel {
  // The text that is on its way to the disk.
  #saving;

  // `role` is "source" or "data". The options are those of an Editor.
  constructor(role, file, options) {
    this.role = role;
    this.language = options.language;
    // `file` is the version that the editor's text is based on, and `onDisk` the latest one.
    this.file = this.onDisk = file;
    this.root = Object.assign(fromTemplate("file-template"), { id: role });
    byId("editors").append(this.root);
    const onEdit = () => {
      this.#paint();
      options.onEdit();
    };
    this.editor = new Editor(this.part(".editor"), { ...options, text: file.text ?? "", label: baseName(file.name), onEdit });
    Object.assign(this.part(".name"), { textContent: baseName(file.name), title: file.name });
    this.part(".name").onclick = () => this.fold(!this.root.classList.contains("folded"));
    this.part(".save").onclick = () => save([this]);
    this.part(".theirs").onclick = () => this.#load(this.onDisk);
    this.part(".mine").onclick = () => {
      this.file = this.onDisk;
      this.#paint();
    };
    this.fold(false);
    this.#paint();
  }

  part(selector) { return this.root.querySelector(selector); }
  get text() { return this.editor.text; }
  get edited() { return this.language !== "stream" && this.text !== (this.file.text ?? ""); }
  get unreadable() { return this.file.text === null && !this.edited; }

  get canSave() {
    const isUnwritten = !this.file.version && this.text !== "";
    return this.file.writable && this.#saving === undefined && (this.edited || isUnwritten);
  }

  addButton(text, title, onclick) {
    const added = Object.assign(button(text, onclick), { title });
    this.part(".save").before(added);
    return added;
  }

  fold(folded) {
    this.root.classList.toggle("folded", folded);
    this.part(".name").setAttribute("aria-expanded", !folded);
  }

  #load(file) {
    const isNews = file.text !== null && this.text !== "";
    this.file = file;
    this.editor.replace(file.text ?? "");
    this.#paint();
    if (isNews) notify(`Loaded ${baseName(file.name)} from disk.`, { undo: () => this.editor.undo() });
  }

  // Unsaved text is never replaced without asking, and the text of a deleted file stays.
  follow(file) {
    this.onDisk = file;
    if (!file.version && file.text !== null) this.file = { ...file, text: this.file.text ?? "" };
    else if (file.text === this.text || file.text === this.#saving) this.file = file;
    else if (!this.edited) this.#load(file);
    this.#paint();
  }

  // Gives the file's `name`, and an `error` if it was not written.
  async write() {
    const name = baseName(this.file.name);
    const text = (this.#saving = this.text);
    try {
      const { version } = await call("save", { role: this.role, text, version: this.file.version });
      this.file = this.onDisk = { ...this.file, text, version };
      return { name };
    } catch (error) {
      return { name, error };
    } finally {
      this.#saving = undefined;
      this.#paint();
    }
  }

  get #state() {
    if (this.unreadable) return "cannot be read";
    if (this.language === "stream") return "the commands, as the first printer reads them";
    if (!this.file.writable) return "outside the template's folder, so not saved from here";
    if (!this.file.version) return "not on disk";
    return this.edited ? "edited" : "";
  }

  #paint() {
    this.editor.readOnly = this.unreadable || this.language === "stream";
    this.root.classList.toggle("empty", !this.unreadable && !this.text.trim());
    this.part(".state").textContent = this.#state;
    Object.assign(this.part(".save"), { disabled: !this.canSave, hidden: this.language === "stream" });
    this.part(".conflict").hidden = this.onDisk.version === this.file.version;
  }
}

// There is one notice for all the files, so that one's success cannot hide another's failure.
export async function save(panels) {
  const outcomes = await Promise.all(panels.filter((panel) => panel.canSave).map((panel) => panel.write()));
  const failures = outcomes.filter(({ error }) => error).map(({ name, error }) => `${name}: ${error.message}`);
  if (failures.length) notify(failures.join(". "), { kind: "bad" });
  else if (outcomes.length) notify(`Saved ${outcomes.map(({ name }) => name).join(" and ")}`);
}
