// The languages of the editors: their colours, indentation and brackets.

import { EditorView, Prec, StreamLanguage, indentService, json, syntaxTree, tags } from "./codemirror.js";

const NAME = /^[\p{L}_][\p{L}\p{N}_]*/u;
const OPERATOR_WORDS = /^(and|or|not|in|is|if|else)\b/;
const OPENS_BLOCK = /^(?:"(?:\\.|[^"\\])*"|[^"#])*:\s*(#.*)?$/;

function firstWord(stream, state) {
  state.mode = "code";
  if (stream.match(/^(for|if|elif|else|set|def)\b/)) return "keyword";
  if (stream.match(/^[\p{L}_][\p{L}\p{N}_]*(?=\()/u)) return "call";
  state.mode = "statement";
  return stream.match(/^[\p{L}_][\p{L}\p{N}_-]*/u) ? "keyword" : inStatement(stream, state);
}

function inStatement(stream, state) {
  if (stream.eat('"')) {
    state.inString = true;
    return "string";
  }
  if (stream.match("{{")) return openField(state);
  if (stream.match(/^[\p{L}_][\p{L}\p{N}_-]*(?=\s*=)/u)) return "attributeName";
  if (stream.match(/^[\d*][\w*%.]*/)) return "number";
  if (stream.match(/^[\p{L}\p{N}_%.+/-]+/u)) return "atom";
  return mark(stream, state);
}

function inString(stream, state) {
  if (stream.eat('"')) {
    state.inString = false;
    return "endQuote";
  }
  if (stream.match("{{")) return openField(state);
  if (stream.match(/^\\(u\{\w*\}|.)/)) return "escape";
  if (stream.match(/^<\/?(b|i|s|u|inv|red|small|size( [^<>"]*)?)>/)) return "tagName";
  if (!stream.match(/^[^"\\<{]+/)) stream.next();
  return "string";
}

function openField(state) {
  state.fieldDepth = state.depth;
  return "field";
}

function inCode(stream, state) {
  const followsPipe = state.followsPipe;
  state.followsPipe = stream.peek() === "|";
  if (state.fieldDepth === state.depth && stream.match("}}")) {
    state.fieldDepth = null;
    return "field";
  }
  if (stream.match(/^("(\\.|[^"\\])*|'(\\.|[^'\\])*)["']?/)) return "string";
  if (stream.match(/^\d[\d_]*(\.\d+)?/)) return "number";
  if (stream.match(OPERATOR_WORDS)) return "keyword";
  if (stream.match(/^(true|false|none)\b/i)) return "atom";
  if (stream.match(NAME)) return followsPipe || stream.peek() === "(" ? "call" : "variableName";
  return mark(stream, state);
}

// A statement goes on in the next line while a bracket is open.
function mark(stream, state) {
  const character = stream.next();
  if ("([{".includes(character)) state.depth++;
  if (")]}".includes(character) && state.depth > (state.fieldDepth ?? 0)) state.depth--;
  return null;
}

function startLine(state) {
  state.depth = state.fieldDepth ?? state.depth;
  state.fieldDepth = null;
  state.inString = false;
  if (!state.depth) state.mode = "start";
}

export const rcptLanguage = StreamLanguage.define({
  name: "rcpt",
  // `depth` counts the open brackets. Inside {{ }}, `fieldDepth` is what it was at the start.
  startState: () => ({ mode: "start", depth: 0, fieldDepth: null, inString: false, followsPipe: false }),
  token(stream, state) {
    if (stream.sol()) startLine(state);
    const inField = state.fieldDepth !== null;
    if (state.inString && !inField) return inString(stream, state);
    if (stream.eatSpace()) return null;
    if (!inField && stream.match(/^#.*/)) return "comment";
    if (inField || state.mode === "code") return inCode(stream, state);
    return state.mode === "start" ? firstWord(stream, state) : inStatement(stream, state);
  },
  tokenTable: { call: tags.function(tags.variableName), field: tags.special(tags.brace), endQuote: tags.string },
  languageData: {
    commentTokens: { line: "#" },
    closeBrackets: { brackets: ["(", "[", "{", '"'], before: ')]}:,"' },
  },
});

// A new line is indented as the one above, and further after a colon.
const blockIndentation = indentService.of((context, offset) => {
  if (context.simulatedBreak !== offset) return null;
  const above = context.lineAt(offset, -1).text;
  return context.countColumn(above.match(/^\s*/)[0]) + (OPENS_BLOCK.test(above) ? context.unit : 0);
});

// CodeMirror takes a quote that starts a token for an opening one, and so would double the one in "{{ name }}".
const stepOverEndQuote = Prec.high(EditorView.inputHandler.of((view, from, to, text) => {
  if (text !== '"' || from !== to || syntaxTree(view.state).resolveInner(from, 1).name !== "endQuote") return false;
  // The quote is typed over, since a mere move of the caret would end the step that Undo takes back.
  view.dispatch({ changes: { from, to: from + 1, insert: text }, selection: { anchor: from + 1 }, userEvent: "input.type" });
  return true;
}));

// A language that needs no more than a pattern for each kind of token.
function patternLanguage(patterns) {
  return StreamLanguage.define({
    token(stream) {
      const kind = Object.keys(patterns).find((name) => stream.match(patterns[name]));
      if (!kind && !stream.match(/^\w+/)) stream.next();
      return kind ?? null;
    },
  });
}

const STRING = /^"(\\.|[^"\\])*"?/;

export const LANGUAGES = {
  rcpt: [rcptLanguage, blockIndentation, stepOverEndQuote],
  json: json(),
  data: patternLanguage({ string: STRING, propertyName: /^[\w-]+(?=\s*=|:(\s|$))/, number: /^-?\d+(\.\d+)?\b/ }),
  receiptline: patternLanguage({ escape: /^\\./, variableName: /^\{.*\}/, keyword: /^\|/, attributeName: /^[_"`^~]+/ }),
  stream: patternLanguage({ comment: /^(; .*|[0-9A-F]{6}\b)/, string: STRING }),
};
