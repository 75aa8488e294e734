// The workloads as the npm peers' users write them. It talks like ../contender.py.
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";

const [name, logoPath] = process.argv.slice(2);

async function withReceiptLine() {
  const { default: receiptline } = await import("receiptline");
  const logo = logoPath && readFileSync(logoPath).toString("base64");
  const printer = { cpl: 48, encoding: "multilingual", command: "escpos", gradient: false, spacing: true };
  const plain = (text) => text.replace(/[\\|{}\-=~_"`^]/g, "\\$&");
  return (data) => {
    const lines = [
      ...(logo ? [`{image:${logo}}`] : []),
      `"^^^${plain(data.shop)}"`,
      plain(data.address),
      "-",
      "{width:3,*,10}",
      ...data.items.map((item) => `| ${item.qty}|${plain(item.name)} | €${item.total}|`),
      "{width:*,10}",
      "-",
      `"TOTAL" | "€${data.total}"`,
      ...(logo ? [`{code:${data.order};option:code128,2,64,nohri}`, `{code:${data.url};option:qrcode,4,m}`] : []),
    ];
    return Buffer.from(receiptline.transform(lines.join("\n"), printer), "binary");
  };
}

async function withEncoder() {
  const { default: Encoder } = await import("@point-of-sale/receipt-printer-encoder");
  const { PNG } = await import("pngjs");
  const logo = logoPath && PNG.sync.read(readFileSync(logoPath));
  return (data) => {
    const encoder = new Encoder({ language: "esc-pos", columns: 48 }).initialize().codepage("auto").align("center");
    if (logo) encoder.image(logo, logo.width, logo.height, "threshold");
    encoder.bold(true).size(2, 2).line(data.shop).size(1, 1).bold(false).line(data.address).align("left").rule();
    const columns = [{ width: 3, marginRight: 1, align: "right" }, { width: 33, marginRight: 1 }, { width: 10, align: "right" }];
    encoder.table(columns, data.items.map((item) => [String(item.qty), item.name, `€${item.total}`]));
    encoder.rule().bold(true).line("TOTAL".padEnd(38) + `€${data.total}`.padStart(10)).bold(false);
    if (logo) {
      encoder.align("center").barcode(data.order, "code128", { height: 64, width: 2 });
      encoder.qrcode(data.url, { size: 4, errorlevel: "m" });
    }
    return encoder.cut().encode();
  };
}

const receipt = await (name === "receiptline" ? withReceiptLine() : withEncoder());
for await (const line of createInterface({ input: process.stdin })) {
  let bytes = 0;
  const seconds = JSON.parse(line).map((order) => {
    const start = process.hrtime.bigint();
    bytes = receipt(order).length;
    return Number(process.hrtime.bigint() - start) / 1e9;
  });
  console.log(JSON.stringify({ bytes, seconds }));
}
