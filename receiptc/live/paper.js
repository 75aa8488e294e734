// One printer's receipt, with its pickers, figures and downloads.

const PIXELS_PER_MM = 4.8;

export class Paper {
  constructor(choices, name, { onChange, onRemove, onPick }) {
    this.root = document.getElementById("paper-template").content.firstElementChild.cloneNode(true);
    this.choices = choices;
    this.part(".model").append(...choices.map((choice) => new Option(choice.name, choice.name, false, choice.name === name)));
    this.listWidths();
    this.part(".model").onchange = () => { this.listWidths(); onChange(); };
    this.part(".width").onchange = onChange;
    this.part(".remove").onclick = () => onRemove(this);
    this.part("img").onclick = (event) => this.pick(event, onPick);
  }

  part(selector) { return this.root.querySelector(selector); }
  get choice() { return this.choices[this.part(".model").selectedIndex]; }

  get printer() {
    const width = Number(this.part(".width").value);
    return width === this.choice.width ? this.choice.name : `${this.choice.name}:width=${width}`;
  }

  listWidths() {
    const { widths, width } = this.choice;
    this.part(".width").replaceChildren(...widths.map((each) => new Option(each, each, false, each === width)));
  }

  // After an error the last good receipt stays, dimmed.
  show(view, stem) {
    this.root.classList.toggle("outdated", !view.png);
    if (!view.png) return;
    if (view.bin !== this.view?.bin) this.part(".highlight").hidden = true;
    this.view = view;
    const png = `data:image/png;base64,${view.png}`;
    Object.assign(this.part("img"), { src: png, alt: view.text, width: Math.round(view.widthMm * PIXELS_PER_MM) });
    this.part(".paper").hidden = false;
    const [bytes, baud] = [view.bytes, view.baud].map((number) => number.toLocaleString("en"));
    this.part(".figures").textContent = `${bytes} bytes · ${view.lengthMm.toFixed(0)} mm · ${view.seconds.toFixed(2)} s at ${baud} baud`;
    const name = `${stem}.${view.printer.replace(/[^\w.-]+/g, "-")}`;
    Object.assign(this.part(".png"), { href: png, download: `${name}.png`, hidden: false });
    Object.assign(this.part(".bin"), { href: `data:application/octet-stream;base64,${view.bin}`, download: `${name}.bin`, hidden: false });
  }

  pick(event, onPick) {
    const image = event.target;
    const scale = image.naturalWidth / image.clientWidth;
    const [x, y] = [event.offsetX * scale, event.offsetY * scale];
    const distance = ({ box: [left, top, width, height] }) =>
      20 * Math.max(top - y, y - top - height, 0) + Math.max(left - x, x - left - width, 0) / 20;
    const mark = this.view.marks.reduce((best, each) => (distance(each) < distance(best) ? each : best), this.view.marks[0]);
    if (!mark) return;
    const boxes = this.view.marks.filter((each) => each.start === mark.start).map((each) => each.box);
    const [left, top] = [0, 1].map((axis) => Math.min(...boxes.map((box) => box[axis])));
    const [right, bottom] = [0, 1].map((axis) => Math.max(...boxes.map((box) => box[axis] + box[axis + 2])));
    onPick(mark, this.view.commands.filter(([offset]) => mark.start <= offset && offset < mark.end));
    const sides = { left, top, width: right - left, height: bottom - top };
    for (const [side, value] of Object.entries(sides)) this.part(".highlight").style[side] = `${value / scale}px`;
    this.part(".highlight").hidden = false;
  }
}
