// Says that the next page is being worked out, if it has not come after a second.
{
  const notice = document.querySelector(".waiting");
  let timer;

  globalThis.navigation?.addEventListener("navigate", ({ destination }) => {
    // A download leaves this page where it is, and the browser shows its progress.
    const isDownload = new URL(destination.url).searchParams.has("format");
    const isSaving = document.querySelector(".activity progress");
    if (destination.sameDocument || isDownload || isSaving) return;
    clearTimeout(timer);
    timer = setTimeout(() => (notice.hidden = false), 1000);
  });

  const stop = () => {
    clearTimeout(timer);
    notice.hidden = true;
  };
  addEventListener("pagehide", stop);
  globalThis.navigation?.addEventListener("navigateerror", stop);
}
