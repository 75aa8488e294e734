// One printer's receipt, with its pickers, figures and downloads.

import { element, fromTemplate } from "./dom.js";

const PIXELS_PER_MM = 4.8;
// A click beside a line means that line, rather than a nearer mark in the next.
const ROW_WEIGHT = 400;

export class Paper {
  // `choice` is a printer as the server offers it, and `width` is in dots.
  constructor(choice, width, { onChange, onSearch, onRemove, onPick, onDownload }) {
    this.root = fromTemplate("paper-template");
    this.setPrinter(choice, width);
    this.part(".model").onclick = onSearch;
    this.part(".width").onchange = onChange;
    this.part(".remove").onclick = onRemove;
    for (const format of ["svg", "pdf"]) this.part(`.${format}`).onclick = () => onDownload(format);
    this.part("img").onclick = (event) => {
      const mark = this.markAt(event);
      if (mark) onPick(mark);
    };
  }

  part(selector) { return this.root.querySelector(selector); }
  get outdated() { return this.root.classList.contains("outdated"); }

  // The printer as `-p` takes it.
  get printer() {
    const width = Number(this.part(".width").value);
    return width === this.choice.width ? this.choice.name : `${this.choice.name}:width=${width}`;
  }

  setPrinter(choice, width) {
    this.choice = choice;
    Object.assign(this.part(".model"), { textContent: choice.title, title: `${choice.name}; click to find another printer` });
    const chosen = choice.widths.includes(width) ? width : choice.width;
    this.part(".width").replaceChildren(...choice.widths.map((each) => new Option(`${each} dots`, each, false, each === chosen)));
  }

  // After an error the last good receipt stays, dimmed and without its downloads.
  outdate() {
    this.root.classList.add("outdated");
    this.part(".downloads").hidden = true;
    this.part(".figures").textContent = this.view ? `Last good receipt, on ${this.view.printer}` : "No receipt until the error is fixed";
  }

  show(view, stem) {
    this.root.classList.remove("outdated");
    this.part(".downloads").hidden = false;
    this.view = view;
    const png = `data:image/png;base64,${view.png}`;
    Object.assign(this.part("img"), { src: png, alt: view.text });
    this.root.style.setProperty("--usual", `${Math.round(view.widthMm * PIXELS_PER_MM)}px`);
    this.root.style.setProperty("--dots", `${view.widthPixels}px`);
    this.part(".paper").hidden = false;
    const [bytes, baud] = [view.bytes, view.baud].map((number) => number.toLocaleString("en"));
    this.part(".figures").textContent = `${bytes} bytes · ${view.lengthMm.toFixed(0)} mm · ${view.seconds.toFixed(2)} s`;
    this.part(".figures").title = `Size, paper length, and time on the wire at ${baud} baud`;
    this.fileName = `${stem}.${view.printer.replace(/[^\w.-]+/g, "-")}`;
    Object.assign(this.part(".png"), { href: png, download: `${this.fileName}.png` });
    Object.assign(this.part(".bin"), { href: `data:application/octet-stream;base64,${view.bin}`, download: `${this.fileName}.bin` });
  }

  markAt({ target, offsetX, offsetY }) {
    const scale = this.view.widthPixels / target.clientWidth;
    const [x, y] = [offsetX * scale, offsetY * scale];
    const distance = ({ box: [left, top, width, height] }) =>
      ROW_WEIGHT * Math.max(top - y, y - top - height, 0) + Math.max(left - x, x - left - width, 0);
    return this.view.marks.reduce((best, each) => (distance(each) < distance(best) ? each : best), this.view.marks[0]);
  }

  // One frame around the marks of each operation that passes the test.
  highlight(test) {
    const operations = Map.groupBy(this.view?.marks.filter(test) ?? [], (mark) => mark.start);
    this.part(".highlights").replaceChildren(...[...operations.values()].map((marks) => {
      const [left, top] = [0, 1].map((axis) => Math.min(...marks.map(({ box }) => box[axis])));
      const [right, bottom] = [0, 1].map((axis) => Math.max(...marks.map(({ box }) => box[axis] + box[axis + 2])));
      const frame = element("div", "", "highlight");
      for (const [side, pixels] of Object.entries({ left, top, width: right - left, height: bottom - top })) {
        frame.style[side] = `${(100 * pixels) / this.view.widthPixels}cqw`;
      }
      return frame;
    }));
  }
}
