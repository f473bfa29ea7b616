// The bar at the foot of the page: what the last change did, or that one is being made.
const bar = document.querySelector(".activity");

bar.querySelector("[data-close]")?.addEventListener("click", (event) => {
  event.preventDefault();
  history.replaceState(null, "", event.target.href + location.hash);
  bar.hidden = true;
});

// The next page comes when the change has taken effect, which for a correction takes seconds.
addEventListener("submit", (event) => {
  if (!event.target.matches("[data-changes-notes]")) return;
  // Undo is a form in the bar, and a form that is taken out of the page is not sent.
  for (const part of bar.children) part.hidden = true;
  bar.append(document.querySelector("#saving").content.cloneNode(true));
  bar.hidden = false;
});

// The Back button may show this page as it was left.
addEventListener("pageshow", (event) => {
  if (event.persisted && bar.querySelector("progress")) bar.hidden = true;
});
