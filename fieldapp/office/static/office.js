// Conveniences only: every page works without them.
"use strict";

for (const list of document.querySelectorAll(".chooser select")) {
  list.addEventListener("change", () => list.form.submit());
}

for (const list of document.querySelectorAll(".steering select")) {
  list.addEventListener("change", () => list.form.requestSubmit());
}

for (const form of document.querySelectorAll("form[data-confirm]")) {
  form.addEventListener("submit", (event) => {
    if (!confirm(form.dataset.confirm)) event.preventDefault();
  });
}

for (const form of document.querySelectorAll('form[action*="/import"]')) {
  const working = document.createElement("p");
  working.setAttribute("role", "status");
  form.addEventListener("submit", (event) => {
    if (event.defaultPrevented) return;
    form.after(working);
    const began = Date.now();
    const words = document.createTextNode(" Working");
    working.replaceChildren(document.createElement("progress"), words);
    const timer = setInterval(() => {
      words.data = ` Working, ${Math.round((Date.now() - began) / 1000)} s`;
    }, 1000);
    addEventListener("pagehide", () => { clearInterval(timer); working.remove(); });
  });
}

for (const button of document.querySelectorAll("button[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}

document.querySelector("#refusal")?.scrollIntoView({ block: "center" });
