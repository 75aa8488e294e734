// One printer's receipt, with its pickers, figures and downloads.

import { element } from "./syntax.js";

const PIXELS_PER_MM = 4.8;
// A click beside a line means that line, rather than a nearer mark in the next.
const ROW_WEIGHT = 400;

export class Paper {
  constructor(choices, { name, width }, { onChange, onRemove, onPick, onDownload }) {
    this.root = document.getElementById("paper-template").content.firstElementChild.cloneNode(true);
    this.choices = choices;
    this.part(".model").append(...choices.map((choice) => new Option(choice.name, choice.name, false, choice.name === name)));
    this.listWidths(width);
    this.part(".model").onchange = () => { this.listWidths(this.choice.width); onChange(); };
    this.part(".width").onchange = onChange;
    this.part(".remove").onclick = () => onRemove(this);
    this.part(".svg").onclick = (event) => { event.preventDefault(); onDownload(this, "svg"); };
    this.part("img").onclick = (event) => {
      const mark = this.markAt(event);
      if (mark) onPick(this, mark);
    };
  }

  part(selector) { return this.root.querySelector(selector); }
  get choice() { return this.choices[this.part(".model").selectedIndex]; }
  get outdated() { return this.root.classList.contains("outdated"); }

  get printer() {
    const width = Number(this.part(".width").value);
    return width === this.choice.width ? this.choice.name : `${this.choice.name}:width=${width}`;
  }

  listWidths(chosen) {
    this.part(".width").replaceChildren(...this.choice.widths.map((each) => new Option(each, each, false, each === chosen)));
  }

  // After an error the last good receipt stays, dimmed and without its downloads.
  show(view, stem) {
    this.root.classList.toggle("outdated", !view.png);
    for (const link of this.root.querySelectorAll("a")) link.hidden = !view.png;
    if (!view.png) {
      this.part(".figures").textContent = this.view ? `Last good receipt, on ${this.view.printer}` : "No receipt until the error is fixed";
      return;
    }
    this.view = view;
    const png = `data:image/png;base64,${view.png}`;
    Object.assign(this.part("img"), { src: png, alt: view.text });
    this.root.style.setProperty("--usual", `${Math.round(view.widthMm * PIXELS_PER_MM)}px`);
    this.root.style.setProperty("--dots", `${view.widthPixels}px`);
    this.part(".paper").hidden = false;
    const [bytes, baud] = [view.bytes, view.baud].map((number) => number.toLocaleString("en"));
    this.part(".figures").textContent = `${bytes} bytes · ${view.lengthMm.toFixed(0)} mm · ${view.seconds.toFixed(2)} s`;
    this.part(".figures").title = `Size, paper length, and time on the wire at ${baud} baud`;
    const name = `${stem}.${view.printer.replace(/[^\w.-]+/g, "-")}`;
    this.fileName = name;
    Object.assign(this.part(".png"), { href: png, download: `${name}.png` });
    Object.assign(this.part(".bin"), { href: `data:application/octet-stream;base64,${view.bin}`, download: `${name}.bin` });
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
