// Colours one line of text. Users' text only ever goes into textContent.

const LONGEST_COLOURED = 1000;
// A group's name is the class of what it matches.
const SYNTAXES = {
  rcpt: /(?<comment>#.*)|(?<string>"(?:\{\{.*?\}\}|\\.|[^"\\])*"?)|(?<field>\{\{.*?\}\})|(?<keyword>(?<=^\s*)[a-z_]+\b)|(?<attribute>\b\w+(?==))/g,
  data: /(?<field>"(?:\\.|[^"\\])*"(?=\s*:))|(?<string>"(?:\\.|[^"\\])*"?)/g,
  receiptline: /(?<string>\\.)|(?<field>\{.*\})|(?<keyword>\||^\s*[-=]+\s*$)|(?<attribute>[_"`^~]+)/g,
  stream: /(?<comment>^\w+|(?<= {2}); .*)|(?<string>"(?:\\.|[^"\\])*")/g,
};

export function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

export function colouredLine(text, language) {
  const line = element("div");
  let position = 0;
  for (const match of text.length < LONGEST_COLOURED ? text.matchAll(SYNTAXES[language]) : []) {
    const kind = Object.keys(match.groups).find((name) => match.groups[name]);
    const parts = language === "rcpt" && kind === "string" ? match[0].split(/(\{\{.*?\}\})/) : [match[0]];
    line.append(text.slice(position, match.index), ...parts.map((part, index) => element("span", part, index % 2 ? "field" : kind)));
    position = match.index + match[0].length;
  }
  line.append(text.slice(position));
  return line;
}
