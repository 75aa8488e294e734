// The server counts lines and columns from 1, in code points. CodeMirror counts UTF-16 units from the start of the text.

export function offsetOf(doc, { line, column }) {
  if (line > doc.lines) return doc.length;
  const { from, text } = doc.line(Math.max(line, 1));
  return from + [...text].slice(0, Math.max(column - 1, 0)).join("").length;
}

export function placeOf(doc, offset) {
  const { from, number } = doc.lineAt(offset);
  return { line: number, column: [...doc.sliceString(from, offset)].length + 1 };
}

export const rangeOf = (doc, { start, end }) => ({ from: offsetOf(doc, start), to: offsetOf(doc, end) });
