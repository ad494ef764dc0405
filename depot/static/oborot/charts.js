// Zoom, details on pointing, and opening what a bar stands for: by mouse, or by arrow keys and Enter.
"use strict";

(() => {
  const ZOOM_STEP = 1.3;
  const MOST_STRETCH = 1.15;
  const TIP_GAP_PX = 14;
  const SUBJECTS = ["train", "trip", "crew"];
  let tip;

  function showTip(text, x, y) {
    tip.textContent = text;
    tip.hidden = false;
    const below = y + TIP_GAP_PX + tip.offsetHeight < innerHeight;
    tip.style.left = `${Math.max(0, Math.min(x + TIP_GAP_PX, innerWidth - tip.offsetWidth - TIP_GAP_PX))}px`;
    tip.style.top = `${below ? y + TIP_GAP_PX : y - TIP_GAP_PX - tip.offsetHeight}px`;
  }

  // The browser's own slow tooltip would double ours.
  function takeTitles(svg) {
    for (const title of svg.querySelectorAll("title")) {
      if (title.parentElement !== svg) title.parentElement.dataset.tip = title.textContent;
      title.remove();
    }
  }

  function linkSubjects(chart) {
    for (const subject of SUBJECTS) {
      const address = chart.dataset[`${subject}Url`];
      if (!address) continue;
      for (const element of chart.querySelectorAll(`svg [data-${subject}]:not([data-opens])`)) {
        const query = new URLSearchParams({ [subject]: element.dataset[subject] });
        if (subject === "train" && element.dataset.day) query.set("day", element.dataset.day);
        element.dataset.opens = `${address}?${query}`;
      }
    }
  }

  function open(element) {
    const address = element?.closest("[data-opens]")?.dataset.opens;
    if (address) window.location.assign(address);
  }

  function setUpZoom(chart, canvas, svg) {
    const fitted = () => Math.min(canvas.clientWidth, svg.width.baseVal.value * MOST_STRETCH);
    let zoom = 1;
    const apply = () => {
      canvas.classList.toggle("zoomed", zoom > 1);
      svg.style.width = `${fitted() * zoom}px`;
    };
    new ResizeObserver(() => requestAnimationFrame(apply)).observe(canvas);
    apply();
    for (const button of chart.querySelectorAll("[data-zoom]")) {
      button.addEventListener("click", () => {
        const steps = Number(button.dataset.zoom);
        zoom = steps ? Math.max(0.5, Math.min(8, zoom * ZOOM_STEP ** steps)) : 1;
        apply();
      });
    }
  }

  function setUpKeys(canvas) {
    // One stop for the Tab key, instead of one for each of thousands of bars.
    for (const element of canvas.querySelectorAll("[tabindex]")) element.removeAttribute("tabindex");
    const elements = [...canvas.querySelectorAll("[data-tip]")];
    let index = -1;
    canvas.addEventListener("keydown", (event) => {
      if (event.key === "Enter") open(elements[index]);
      const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
      if (!step || !elements.length || event.altKey) return;
      event.preventDefault();
      elements[index]?.classList.remove("pointed");
      index = Math.max(0, Math.min(elements.length - 1, index + step));
      const element = elements[index];
      element.classList.add("pointed");
      element.scrollIntoView({ block: "nearest", inline: "nearest" });
      const box = element.getBoundingClientRect();
      showTip(element.dataset.tip, box.left, box.bottom);
    });
  }

  function setUp(chart) {
    const canvas = chart.querySelector(".canvas");
    const svg = canvas.querySelector("svg");
    svg.classList.remove("chart"); // the theme would take it for a canvas of its own
    takeTitles(svg);
    linkSubjects(chart);
    setUpZoom(chart, canvas, svg);
    setUpKeys(canvas);
    canvas.addEventListener("click", ({ target }) => open(target));
    canvas.addEventListener("pointermove", ({ target, clientX, clientY }) => {
      const text = target.closest("[data-tip]")?.dataset.tip;
      if (text) showTip(text, clientX, clientY);
      else tip.hidden = true;
    });
    for (const name of ["pointerleave", "blur"]) canvas.addEventListener(name, () => (tip.hidden = true));
  }

  document.addEventListener("DOMContentLoaded", () => {
    tip = Object.assign(document.createElement("div"), { className: "chart-tip", hidden: true });
    tip.setAttribute("role", "status");
    document.body.append(tip);
    document.querySelectorAll(".drawing").forEach(setUp);
  });
})();
