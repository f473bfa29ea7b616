const form = document.getElementById("query");
const run = () => form.requestSubmit();

CodeMirror.fromTextArea(form.elements.q, {
  mode: "cypher",
  lineNumbers: true,
  lineWrapping: true,
  viewportMargin: Infinity,
  screenReaderLabel: "Cypher query",
  extraKeys: { "Ctrl-Enter": run, "Cmd-Enter": run, Tab: false, "Shift-Tab": false },
});
