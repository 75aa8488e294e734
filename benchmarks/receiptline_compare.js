// Lays documents out with the npm package receiptline, and notes where each character lands.
// Reads [[text, columns, encoding], ...] as JSON; writes a list of lines for each, in the form that receiptline_compare.py explains.

const { transform, commands } = require(require("path").resolve(process.argv[2], "receiptline"));

function layOut([text, cpl, encoding]) {
  const lines = [];
  let [glyphs, height, left, x, wide, tall] = [[], 1, 0, 0, 1, 1];
  const put = (column, character, width = 1) => glyphs.push([left + column, width, character]);
  const uprights = (widths, start = 0) => widths.reduce((all, width) => [...all, all.at(-1) + width + 1], [start]);
  const joints = (columns) => new Set(columns).forEach((column) => put(column, "+"));
  const endLine = () => { lines.push([height, glyphs]); [glyphs, height, x] = [[], 1, 0]; };
  const listeners = {
    area: (margin) => { left = Math.min(margin, cpl - 1); }, // A row without columns can start past the paper's edge.
    absolute: (column) => { x = column; },
    relative: (columns) => { x += columns; },
    normal: () => { wide = tall = 1; },
    wh: (carets) => { [wide, tall] = carets === 1 ? [2, 1] : carets === 2 ? [1, 2] : [carets - 1, carets - 1]; },
    text: (run) => {
      height = Math.max(height, tall);
      for (const character of run) {
        const width = wide * commands.base.measureText(character, encoding);
        put(x, character, width);
        x += width;
      }
    },
    hr: (width) => { for (let column = 0; column < width; column++) put(column, "─"); },
    vr: (widths) => uprights(widths).forEach((column) => put(column, "│")),
    vrstart: (widths) => joints(uprights(widths)),
    vrstop: (widths) => joints(uprights(widths)),
    vrhr: (above, below, shift) => joints([...uprights(above, Math.max(-shift, 0)), ...uprights(below, Math.max(shift, 0))]),
    lf: endLine,
    vrlf: endLine,
    cut: () => lines.push("cut"),
    image: () => lines.push("picture"),
    qrcode: () => lines.push("picture"),
    barcode: () => lines.push("picture"),
  };
  const command = { ...commands.base };
  for (const [name, listener] of Object.entries(listeners)) command[name] = (...values) => { listener(...values); return ""; };
  transform(text, { cpl, encoding, command });
  return lines;
}

console.log(JSON.stringify(JSON.parse(require("fs").readFileSync(0, "utf8")).map(layOut)));
