// A value links to its numeral's page. Here a click opens the same reasons below the line.
const opened = new Map();

async function toggleReasons(link) {
  const wasOpen = opened.has(link);
  link.setAttribute("aria-expanded", String(!wasOpen));
  if (wasOpen) {
    opened.get(link).remove();
    opened.delete(link);
    return;
  }
  const panel = document.createElement("div");
  opened.set(link, panel);
  link.closest(".line").querySelector(".below").prepend(panel);
  const response = await fetch(`${link.href}?format=fragment`).catch(() => null);
  if (response?.ok) panel.innerHTML = await response.text();
  else location.assign(link.href);
}

for (const link of document.querySelectorAll("a[data-numeral]")) {
  link.setAttribute("aria-expanded", "false");
  link.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    toggleReasons(link);
  });
}
