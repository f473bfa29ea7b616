// A link marked data-panel leads to a page of its own. Here it opens that page below its line.
const panels = new Map();

async function fragmentAt(address) {
  const url = new URL(address, location);
  url.searchParams.set("format", "fragment");
  const response = await fetch(url).catch(() => null);
  return response ? response.text() : '<p class="notice error" role="alert">The explorer does not answer. Is it still running?</p>';
}

async function fill(place, address) {
  place.innerHTML = '<p class="quiet" role="status">Working…</p>';
  place.dataset.wanted = address;
  const html = await fragmentAt(address);
  if (place.dataset.wanted === address) place.innerHTML = html;
}

function close(link) {
  panels.get(link).remove();
  panels.delete(link);
  link.setAttribute("aria-expanded", "false");
}

function open(link) {
  const panel = Object.assign(document.createElement("div"), { className: "panel" });
  const owner = link.closest("[data-panels]") ?? link.closest(".line").querySelector("[data-panels]");
  owner.append(panel);
  panels.set(link, panel);
  link.setAttribute("aria-expanded", "true");
  // A static site has no server, so its pages carry their reasons.
  const carried = document.getElementById(`why-${link.dataset.numeral}`);
  if (carried) panel.append(carried.content.cloneNode(true));
  else fill(panel, link.href);
}

for (const link of document.querySelectorAll("a[data-panel]")) {
  link.setAttribute("aria-expanded", "false");
  link.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    (panels.has(link) ? close : open)(link);
  });
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.matches("[data-in-place]")) return;
  event.preventDefault();
  fill(form.parentElement.querySelector("[data-outcome]"), `${form.action}?${new URLSearchParams(new FormData(form))}`);
});

// A preview's Save button holds the text that was previewed, so an edit must withdraw it.
document.addEventListener("input", (event) => {
  const outcome = event.target.closest("[data-in-place]")?.parentElement.querySelector("[data-outcome]");
  if (!outcome?.dataset.wanted) return;
  delete outcome.dataset.wanted;
  outcome.innerHTML = '<p class="quiet" role="status">You have changed it, so preview it again.</p>';
});

// A claim that is put together goes with the selection that is typed above it.
document.querySelector("[data-selects] [name=in]")?.addEventListener("input", (event) => {
  for (const field of document.querySelectorAll("[data-in-the-selection] [name=in]")) field.value = event.target.value;
});

// The panel that has the focus, or else the last one opened.
document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape" || !panels.size) return;
  const links = [...panels.keys()];
  const link = links.find((each) => panels.get(each).contains(document.activeElement)) ?? links.at(-1);
  const hasText = [...panels.get(link).querySelectorAll("textarea")].some((each) => each.value.trim());
  if (hasText && !confirm("Discard the comment that you have not saved?")) return;
  close(link);
  link.focus();
});

// Not every browser unfolds what a link leads into.
function unfoldTarget() {
  const fold = document.querySelector(":target")?.closest("details:not([open])");
  if (!fold) return;
  fold.open = true;
  fold.querySelector(":target").scrollIntoView();
}
for (const event of ["load", "hashchange"]) addEventListener(event, unfoldTarget);

// In a static site, nothing else reads the address.
if (new URLSearchParams(location.search).get("view") === "compact") {
  document.querySelector(".tablet")?.classList.add("compact");
  document.querySelector("[data-views] :first-child")?.removeAttribute("aria-current");
  document.querySelector("[data-views] :nth-child(2)")?.setAttribute("aria-current", "page");
}

// A static page learns its own address only here. The words are ADDRESS_TO_FILL in kb/web/citation.py.
for (const { firstChild } of document.querySelectorAll("[data-cites]")) {
  firstChild.data = firstChild.data.replace("the address of this page", () => location.href);
}
