// Menus, dialogs, and what forms need beyond HTML.
"use strict";

(() => {
  const closeMenus = (except) => {
    for (const menu of document.querySelectorAll("details.menu[open]")) {
      if (menu !== except) menu.open = false;
    }
  };

  document.addEventListener("click", ({ target }) => {
    closeMenus(target.closest("summary")?.parentElement);
    const opener = target.closest("[data-dialog]");
    if (opener) document.getElementById(opener.dataset.dialog).showModal();
    if (target.closest("[data-print]")) window.print();
    if (target.closest("[data-close]")) target.closest("dialog").close();
  });

  document.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") closeMenus();
  });

  // A second click must not start a second job.
  document.addEventListener("submit", (event) => {
    const form = event.target;
    if (form.method !== "post" || !form.closest(".ob")) return;
    const question = event.submitter?.dataset.confirm;
    if (form.hasAttribute("aria-busy") || (question && !window.confirm(question))) event.preventDefault();
    else form.setAttribute("aria-busy", "true");
  });

  window.addEventListener("pageshow", () => {
    for (const form of document.querySelectorAll("form[aria-busy]")) form.removeAttribute("aria-busy");
  });

  // The calendar beside a date field opens at that date, and writes its choice in the page's format.
  document.addEventListener("pointerdown", ({ target }) => {
    if (!target.matches("[data-calendar]")) return;
    const day = target.previousElementSibling.value.trim().split(".").reverse().join("-");
    target.value = /^\d{4}-\d\d-\d\d$/.test(day) ? day : "";
  });
  document.addEventListener("input", ({ target }) => {
    if (!target.matches("[data-calendar]")) return;
    const field = target.previousElementSibling;
    field.value = document.documentElement.lang === "ru" ? target.value.split("-").reverse().join(".") : target.value;
    field.dispatchEvent(new Event("change", { bubbles: true }));
  });

  // A field with data-when="kind=monthly" is shown only while the field `kind` has that value.
  const showRelevantFields = () => {
    for (const input of document.querySelectorAll("[data-when]")) {
      const [name, value] = input.dataset.when.split("=");
      input.closest(".field").hidden = input.form.elements[name].value !== value;
    }
  };
  document.addEventListener("DOMContentLoaded", showRelevantFields);
  document.addEventListener("change", ({ target }) => {
    showRelevantFields();
    if (target.matches("[data-submits]")) target.form.requestSubmit();
  });
})();
