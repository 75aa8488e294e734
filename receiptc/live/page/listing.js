// A job's commands: all of them as the listing of a byte stream, or a few in the inspector under the paper.

import { baseName, byId, element } from "./dom.js";

const hex = (offset) => offset.toString(16).toUpperCase().padStart(6, "0");

export function listingOf(commands) {
  const lineOf = ([offset, bytes, name, meaning]) =>
    `${hex(offset)}  ${bytes.padEnd(25)}  ${meaning ? `${name.padEnd(14)}  ; ${meaning}` : name}`.replace(/[\r\n]/g, " ");
  return commands.map(lineOf).join("\n");
}

// The line of the listing that holds a byte.
export const lineOfByte = (commands, offset) => commands.findLastIndex(([start]) => start <= offset) + 1;

// Shows where a mark on the paper comes from.
export function showInspector(commands, mark) {
  const size = `${(mark.end - mark.start).toLocaleString("en")} bytes`;
  const origin = mark.line ? `${baseName(mark.file)}:${mark.line} · ${size}` : size;
  Object.assign(byId("origin"), { textContent: origin, title: mark.file ?? "" });
  byId("origin-source").textContent = mark.source?.trim() ?? "";
  const own = commands.slice(lineOfByte(commands, mark.start) - 1).filter(([offset]) => offset < mark.end);
  byId("commands").replaceChildren(...own.map(([offset, ...cells]) => {
    const row = element("tr");
    row.append(...[hex(offset), ...cells].map((text) => element("td", text)));
    return row;
  }));
  byId("inspector").hidden = false;
}
