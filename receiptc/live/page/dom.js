// Small helpers for the page. Users' text only ever goes into textContent, never into HTML.

export const byId = (id) => document.getElementById(id);
export const baseName = (path) => path.split(/[\\/]/).pop();
export const fromTemplate = (id) => byId(id).content.firstElementChild.cloneNode(true);

export function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

export function button(text, onclick, className = "") {
  return Object.assign(element("button", text, className), { type: "button", onclick });
}

// Shows a message in the header. `kind` is "bad" or "doubtful" for one that stays while the user types on.
export function notify(message, { kind = "", undo } = {}) {
  Object.assign(byId("notice"), { textContent: message, className: kind });
  if (undo) byId("notice").append(button("Undo", undo, "link"));
}

export const notifyError = (error) => notify(error.message, { kind: "bad" });

// A click beside a dialog closes it, as Escape does.
export function closeOnBackdrop(dialog) {
  dialog.addEventListener("mousedown", (event) => {
    if (event.target === dialog) dialog.close();
  });
}
