// Follows the label job, and shows its results when it ends.
const bar = document.querySelector(".activity");
let isInUse = bar.dataset.reloads !== "true";

// A reload would throw away what is being typed, and cut off a form or link that is on its way.
for (const type of ["input", "submit", "beforeunload"]) addEventListener(type, () => (isInUse = true));

bar.querySelector("[data-close]").addEventListener("click", (event) => {
  event.preventDefault();
  history.replaceState(null, "", event.target.href + location.hash);
  bar.hidden = true;
});

async function follow() {
  const status = bar.querySelector("[role=status]");
  const activity = await fetch("/activity").then((response) => response.json()).catch(() => null);
  if (activity?.is_running) {
    status.textContent = `${activity.message}…`;
    bar.querySelector("progress").value = activity.progress;
    setTimeout(follow, 100);
  } else if (activity && !isInUse && !document.querySelector(".panel")) {
    location.reload();
  } else {
    bar.querySelector("progress").remove();
    bar.hidden = false;
    status.textContent = activity ? `${activity.message} Reload to see it.` : "The explorer does not answer. Is it still running?";
  }
}

if (bar.dataset.running === "true") follow();
