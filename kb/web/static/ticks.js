// The tablets that are ticked stay so from page to page of one dossier.
const form = document.querySelector("form[data-ticks]");
const key = `ticks of ${form.dataset.ticks}`;
const ticked = new Set(JSON.parse(sessionStorage.getItem(key)) ?? []);
const boxes = [...form.querySelectorAll("input[type=checkbox]")];
const elsewhere = form.querySelector("[data-elsewhere]");

function remember(box) {
  if (box.checked) ticked.add(box.value);
  else ticked.delete(box.value);
  sessionStorage.setItem(key, JSON.stringify([...ticked]));
}

for (const id of ticked) {
  const own = boxes.find((box) => box.value === id);
  const box = own ?? Object.assign(document.createElement("input"), { type: "checkbox", name: "tablet", value: id });
  box.checked = true;
  if (!own) elsewhere.appendChild(document.createElement("label")).append(box, ` ${id}, from another page `);
}
form.addEventListener("change", (event) => remember(event.target));
