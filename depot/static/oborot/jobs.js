// Keeps a running job's progress up to date. The server answers 204 once the job has ended.
"use strict";

(() => {
  const PAUSE_MS = 1000;

  // Only the parts that changed are replaced, so a button keeps its focus.
  function refresh(panel, html) {
    const fresh = new DOMParser().parseFromString(html, "text/html");
    for (const part of panel.querySelectorAll("[data-part]")) {
      const update = fresh.querySelector(`[data-part="${part.dataset.part}"]`);
      if (update && update.innerHTML !== part.innerHTML) part.replaceChildren(...update.childNodes);
    }
  }

  async function follow(panel) {
    const response = await fetch(panel.dataset.follow).catch(() => null);
    if (response?.status === 204 || response?.status === 404 || response?.redirected) {
      return panel.dataset.then ? window.location.replace(panel.dataset.then) : window.location.reload();
    }
    if (response?.ok) refresh(panel, await response.text());
    setTimeout(follow, PAUSE_MS, panel);
  }

  document.addEventListener("DOMContentLoaded", () => {
    for (const panel of document.querySelectorAll("[data-follow]")) setTimeout(follow, PAUSE_MS / 2, panel);
  });
})();
