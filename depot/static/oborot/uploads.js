// A chosen file is checked on the server at once, and nothing is saved until the user says so.
"use strict";

(() => {
  let latest;

  // A copy in memory: what was previewed is what gets saved, and choosing the mended file again counts.
  async function holdCopy(input) {
    const [file] = input.files;
    if (!file) return;
    const files = new DataTransfer();
    files.items.add(new File([await file.arrayBuffer()], file.name));
    input.files = files.files;
  }

  async function post(address, body) {
    const response = await fetch(address, { method: "POST", body }).catch(() => null);
    return response?.ok && !response.redirected ? response : null;
  }

  async function preview(form) {
    const panel = form.querySelector("[data-preview]");
    const say = (name) => panel.replaceChildren(document.getElementById(name).content.cloneNode(true));
    if (!form.elements.file.files.length) return panel.replaceChildren();
    say("checking");
    const body = new FormData(form);
    body.set("preview", "yes");
    const request = (latest = post(window.location.href, body));
    const html = await (await request)?.text();
    if (request !== latest) return;
    if (html) panel.innerHTML = html;
    else say("unchecked");
  }

  async function fillFromFile(input) {
    const field = input.closest(".field");
    const body = new FormData();
    body.set("csrfmiddlewaretoken", input.form.elements.csrfmiddlewaretoken.value);
    body.set("file", input.files[0]);
    const answer = (await (await post(input.dataset.fills, body))?.json()) ?? { error: input.dataset.failure };
    field.querySelector("[role=alert]").textContent = answer.error ?? "";
    if (!answer.error) field.querySelector("textarea").value = answer.text;
    input.value = "";
  }

  async function onChange(event) {
    const { target } = event;
    if (!target.closest(".ob")) return;
    // The theme would write the file's name into the nearest text field.
    if (target.type === "file") event.stopPropagation();
    if (target.matches("[data-fills]")) return target.files.length && fillFromFile(target);
    if (!target.form?.querySelector("[data-preview]") || !target.matches("[type=file], [data-previews]")) return;
    if (target.type === "file") {
      target.closest(".picker").querySelector("[data-name]").textContent = target.files[0]?.name ?? "";
      await holdCopy(target);
    }
    preview(target.form);
  }
  document.addEventListener("change", onChange, { capture: true });

  document.addEventListener("DOMContentLoaded", () => {
    const picker = document.getElementById("table-file");
    for (const area of picker ? document.querySelectorAll("main textarea") : []) {
      area.after(picker.content.cloneNode(true));
    }
  });
})();
