// Searching, sorting and paging replace one table in place. Without scripts the same links load the page.
"use strict";

(() => {
  const TYPING_PAUSE_MS = 250;
  let typing;
  let latest;

  async function load(table, address) {
    const request = (latest = fetch(address));
    const response = await request.catch(() => null);
    const text = response?.ok ? await response.text() : "";
    if (request !== latest) return;
    const fresh = new DOMParser().parseFromString(text, "text/html").getElementById(table.id);
    if (!fresh) return window.location.assign(address);
    const focused = document.activeElement.dataset.control;
    table.querySelector("[data-rows]").replaceWith(fresh.querySelector("[data-rows]"));
    const sort = table.querySelector("input[name=sort]");
    if (sort) sort.value = fresh.querySelector("input[name=sort]").value;
    if (focused) (table.querySelector(`[data-control="${focused}"]`) ?? table.querySelector(".scroll")).focus();
    history.replaceState(null, "", address);
  }

  const search = (form) => load(form.closest("[data-table]"), `?${new URLSearchParams(new FormData(form))}`);

  document.addEventListener("click", (event) => {
    const link = event.target.closest("[data-table] a[data-control]");
    if (!link) return;
    event.preventDefault();
    load(link.closest("[data-table]"), link.href);
  });

  document.addEventListener("input", ({ target }) => {
    if (!target.closest("[data-table] form.tools")) return;
    clearTimeout(typing);
    typing = setTimeout(() => search(target.form), TYPING_PAUSE_MS);
  });

  document.addEventListener("submit", (event) => {
    if (!event.target.matches("[data-table] form.tools")) return;
    event.preventDefault();
    search(event.target);
  });
})();
