const form = document.getElementById("query");
const run = () => form.requestSubmit();
const NAMES = JSON.parse(form.dataset.names); // the properties of each label and relationship type
const KEYWORDS = `MATCH,OPTIONAL MATCH,WHERE,WITH,RETURN,DISTINCT,ORDER BY,DESC,SKIP,LIMIT,UNWIND,UNION,CALL,AS,AND,OR,NOT,IN,
IS NULL,IS NOT NULL,STARTS WITH,ENDS WITH,CONTAINS,CASE,WHEN,THEN,ELSE,END,EXISTS,count,collect,sum,avg,min,max,size,coalesce,round`.split(/,\s*/);
const MOST_REMEMBERED = 30;

function choicesAfter(before, query) {
  const names = Object.keys(NAMES);
  const isType = (name) => name === name.toUpperCase();
  if (/\[[\w\s:|]*[:|]$/.test(before)) return names.filter(isType);
  if (/\([\w\s:|]*[:|]$/.test(before)) return names.filter((name) => !isType(name));
  const owner = before.match(/(\w+)\.$/)?.[1];
  if (!owner) return KEYWORDS;
  const label = query.match(new RegExp(`[(\\[]\\s*${owner}\\s*:\\s*(\\w+)`))?.[1];
  return NAMES[label] ?? [...new Set(Object.values(NAMES).flat())].sort();
}

function hint(editor) {
  const cursor = editor.getCursor();
  const [, before, typed] = editor.getLine(cursor.line).slice(0, cursor.ch).match(/^(.*?)(\w*)$/);
  const list = choicesAfter(before, editor.getValue()).filter((each) => each !== typed && each.toLowerCase().startsWith(typed.toLowerCase()));
  return { list, from: CodeMirror.Pos(cursor.line, before.length), to: cursor };
}

const editor = CodeMirror.fromTextArea(form.elements.q, {
  mode: "cypher",
  lineNumbers: true,
  lineWrapping: true,
  viewportMargin: Infinity,
  screenReaderLabel: "Cypher query",
  hintOptions: { hint, completeSingle: false },
  extraKeys: { "Ctrl-Enter": run, "Cmd-Enter": run, "Ctrl-Space": "autocomplete", Tab: false, "Shift-Tab": false },
});

editor.on("inputRead", () => {
  const cursor = editor.getCursor();
  const inText = ["string", "comment"].includes(editor.getTokenTypeAt(cursor));
  const needsName = /(?:[([]\w*:|[a-z]\w*\.)\w*$/i.test(editor.getLine(cursor.line).slice(0, cursor.ch));
  if (needsName && !inText) editor.showHint();
});

const earlier = document.getElementById("history");
let remembered = JSON.parse(localStorage.getItem("queries") ?? "[]");
if ("ran" in form.dataset) {
  const query = { q: editor.getValue(), parameters: form.elements.parameters.value };
  const others = remembered.filter((each) => JSON.stringify(each) !== JSON.stringify(query));
  remembered = [query, ...others].slice(0, MOST_REMEMBERED);
  localStorage.setItem("queries", JSON.stringify(remembered));
}
for (const query of remembered) {
  const item = earlier.querySelector("ol").appendChild(document.createElement("li"));
  item.append(Object.assign(document.createElement("a"), { href: `?${new URLSearchParams(query)}`, textContent: query.q }));
}
earlier.hidden = !remembered.length;
earlier.querySelector("button").addEventListener("click", () => {
  localStorage.removeItem("queries");
  earlier.hidden = true;
});
