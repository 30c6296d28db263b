// Conveniences only: every page works without them.
"use strict";

for (const list of document.querySelectorAll(".chooser select")) {
  list.addEventListener("change", () => list.form.requestSubmit());
}

// Sending another form would drop what is typed in such a box without a word.
addEventListener("submit", (event) => {
  const box = [...document.querySelectorAll("input[data-unsaved]")]
    .find((one) => one.form !== event.target && one.value.trim());
  if (!box) return;
  event.preventDefault();
  box.closest("details")?.setAttribute("open", "");
  box.setCustomValidity(box.dataset.unsaved);
  box.reportValidity();
  box.addEventListener("blur", () => box.setCustomValidity(""), { once: true });
});

// A date in another season takes the list of seasons with it.
for (const day of document.querySelectorAll('.chooser input[name="date"]')) {
  day.addEventListener("change", () => { if (day.form.season) day.form.season.disabled = true; });
}

addEventListener("beforeprint", () => {
  for (const folded of document.querySelectorAll(".unfolds, .gaps")) folded.open = true;
});

for (const list of document.querySelectorAll(".steering select")) {
  list.addEventListener("change", () => list.form.requestSubmit());
}

for (const form of document.querySelectorAll("form[data-confirm]")) {
  form.addEventListener("submit", (event) => {
    if (!confirm(form.dataset.confirm)) event.preventDefault();
  });
}

for (const box of document.querySelectorAll("input[data-reload]")) {
  box.parentElement.hidden = false;
  setInterval(() => box.checked && location.reload(), 1000 * box.dataset.reload);
}

for (const button of document.querySelectorAll("button[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}

document.querySelector("#refusal")?.scrollIntoView({ block: "center" });
