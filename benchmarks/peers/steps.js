// The steps of ../transcript.py, as the npm peers' users write them. It reads a list of jobs, and writes their streams.
import { readFileSync } from "node:fs";
import Encoder from "@point-of-sale/receipt-printer-encoder";
import { PNG } from "pngjs";
import receiptline from "receiptline";

function marked({ text, look }) {
  const scale = look.wide === 1 && look.tall === 1 ? 0 : look.tall === 1 ? 1 : look.wide === 1 ? 2 : look.tall + 1;
  const marks = (look.bold ? '"' : "") + (look.underline ? "_" : "") + (look.invert ? "`" : "") + "^".repeat(scale);
  return marks + text.replace(/[\\|{}\-=~_"`^]/g, "\\$&");
}

function markupOfLine({ side, spans }, columns) {
  if (spans.length === 1 && /^[─-]{8,}$/.test(spans[0].text)) return ["{width:*}", "-"];
  if (side !== "left") return ["{width:*}", spans.map(marked).join("") + (side === "right" ? "|" : "")];
  const starts = spans.map((span) => span.column);
  const widths = starts.map((start, index) => (starts[index + 1] ?? columns) - start);
  const cells = spans.map((span) => `${marked(span)} `);
  if (starts[0] > 0) {
    widths.unshift(starts[0]);
    cells.unshift(" ");
  }
  return [`{width:${widths};border:none}`, `|${cells.join("|")}|`];
}

function markupOf(step, columns) {
  const data = step.data?.replace(/[\\|{};]/g, "\\$&");
  const caption = step.caption ? "hri" : "nohri";
  switch (step.kind) {
    case "line":
      return markupOfLine(step, columns);
    case "picture":
      return ["{width:*}", `{image:${step.png}}`];
    case "barcode":
      return ["{width:*}", `{code:${data};option:${step.type},${step.module},${step.height},${caption}}`];
    case "qr":
      return ["{width:*}", `{code:${data};option:qrcode,${step.module},${step.level}}`];
    default:
      return ["{width:*}", step.kind === "cut" ? "=" : ""];
  }
}

function withReceiptLine(steps, command, columns) {
  const markup = steps.flatMap((step) => markupOf(step, columns)).join("\n");
  const printer = { cpl: columns, encoding: "multilingual", command, gradient: false, spacing: true };
  return Buffer.from(receiptline.transform(markup, printer), "binary");
}

function encodeLine(encoder, { side, spans }) {
  const small = spans.every((span) => span.look.small);
  encoder.font(small ? "B" : "A").align(side);
  for (const { spaces, text, look } of spans) {
    encoder.size(look.wide, look.tall).bold(look.bold).text(" ".repeat(spaces));
    encoder.underline(look.underline).invert(look.invert).text(text).underline(false).invert(false);
  }
  encoder.size(1, 1).bold(false).newline();
}

function encodePicture(encoder, png) {
  // The encoder takes only multiples of eight dots.
  const image = PNG.sync.read(Buffer.from(png, "base64"));
  const padded = new PNG({ width: Math.ceil(image.width / 8) * 8, height: Math.ceil(image.height / 8) * 8 });
  padded.data.fill(255);
  PNG.bitblt(image, padded, 0, 0, image.width, image.height, 0, 0);
  const { width, height, data } = padded;
  encoder.align("center").image({ width, height, data }, width, height, "threshold");
}

function withEncoder(steps, options, columns, codePage) {
  const encoder = new Encoder({ ...options, columns, newline: "\n" }).initialize().codepage(codePage);
  for (const step of steps) {
    const { kind, data, module, height } = step;
    if (kind === "line") encodeLine(encoder, step);
    if (kind === "picture") encodePicture(encoder, step.png);
    if (kind === "barcode") encoder.align("center").barcode(data, step.type, { height, width: module, text: step.caption });
    if (kind === "qr") encoder.align("center").qrcode(data, { size: module, errorlevel: step.level.toLowerCase() });
    if (kind === "feed") encoder.newline();
    if (kind === "cut") encoder.cut();
  }
  return Buffer.from(encoder.encode());
}

const PEERS = { receiptline: withReceiptLine, "receipt-printer-encoder": withEncoder };
const jobs = JSON.parse(readFileSync(0, "utf8"));
const streams = jobs.map((job) => PEERS[job.peer](job.steps, job.options, job.columns, job.codePage).toString("hex"));
console.log(JSON.stringify(streams));
