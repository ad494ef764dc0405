// A report takes seconds to make. Its button says so meanwhile, and a second click does not order a second one.
"use strict";

(() => {
  function nameIn(disposition) {
    const encoded = /filename\*=utf-8''([^;]+)/i.exec(disposition);
    return encoded ? decodeURIComponent(encoded[1]) : /filename="([^"]+)"/.exec(disposition)?.[1];
  }

  async function download(address) {
    const response = await fetch(address);
    const name = nameIn(response.headers.get("Content-Disposition") ?? "");
    if (!name) throw new Error("not a file");
    const link = Object.assign(document.createElement("a"), { download: name });
    link.href = URL.createObjectURL(await response.blob());
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  document.addEventListener("click", async (event) => {
    const button = event.target.closest("a[data-download]");
    if (!button || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (button.hasAttribute("aria-busy")) return;
    const status = document.getElementById("download-status");
    button.setAttribute("aria-busy", "true");
    status.textContent = status.dataset.text;
    // On a refusal the browser goes there itself, and shows why.
    await download(button.href).catch(() => window.location.assign(button.href));
    button.removeAttribute("aria-busy");
    if (!document.querySelector("a[data-download][aria-busy]")) status.textContent = "";
  });
})();
