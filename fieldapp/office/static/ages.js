// The keyboard in the grid of scale ages. The office checks every cell again when it is saved.
"use strict";

const grid = document.querySelector("form.ages");
const cells = [...document.querySelectorAll(".scales input[name^='age-']")];
const unsaved = () => cells.filter((cell) => cell.classList.contains("changed"));
let saving = false;

function mark(cell) {
  cell.classList.toggle("changed", cell.value.trim() !== cell.nextElementSibling.value);
  const status = grid.querySelector(".saving [role=status]");
  if (status) status.textContent = unsaved().length ? `${unsaved().length} not saved` : "";
}

function tidy(cell) {
  if (!cell.classList.contains("changed")) return;
  cell.value = cell.value.trim()
    .replace(/^(\d)[.,]?(\d)$/, "$1.$2")
    .replace(/^(?:e ?([1-9])|([3-9]))$/i, "E$1$2");
  if (/^(\d\.\d|E[1-9]|)$/.test(cell.value)) cell.removeAttribute("aria-invalid");
  else cell.setAttribute("aria-invalid", "true");
  mark(cell);
}

// The nearest cell in the next row up or down, however the cards have wrapped on this screen.
function vertical(cell, step) {
  const from = cell.getBoundingClientRect();
  const ahead = step > 0 ? cells.slice(cells.indexOf(cell)) : cells.slice(0, cells.indexOf(cell)).reverse();
  const places = ahead.map((other) => [other, other.getBoundingClientRect()]);
  const top = places.find(([, box]) => Math.abs(box.top - from.top) > 5)?.[1].top;
  const row = places.filter(([, box]) => Math.abs(box.top - top) <= 5);
  return row.sort((a, b) => Math.abs(a[1].left - from.left) - Math.abs(b[1].left - from.left))[0]?.[0];
}

function save() {
  if (grid.querySelector("button")) grid.requestSubmit();
}

cells.forEach((cell, index) => {
  if (cell.value !== cell.nextElementSibling.value) mark(cell);
  cell.addEventListener("input", () => mark(cell));
  cell.addEventListener("blur", () => tidy(cell));
  cell.addEventListener("focus", () => {
    cell.select();
    grid.elements.resume.value = cell.name.slice("age-".length);
  });
  cell.addEventListener("keydown", (event) => {
    const moves = {
      Enter: () => cells[index + (event.shiftKey ? -1 : 1)] ?? grid.querySelector("button"),
      ArrowRight: () => cells[index + 1],
      ArrowLeft: () => cells[index - 1],
      ArrowDown: () => vertical(cell, 1),
      ArrowUp: () => vertical(cell, -1),
    };
    if (!(event.key in moves) || event.altKey) return;
    event.preventDefault();
    moves[event.key]()?.focus();
  });
});

if (grid) {
  grid.addEventListener("submit", () => { saving = true; });
  addEventListener("beforeunload", (event) => {
    if (!saving && unsaved().length) event.preventDefault();
  });
  addEventListener("keydown", (event) => {
    if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "s") {
      event.preventDefault();
      save();
    }
  });
  const start = grid.querySelector("[aria-invalid]")
    ?? cells.find((cell) => `#${cell.id}` === location.hash)
    ?? cells.find((cell) => !cell.value && !cell.readOnly);
  start?.focus({ preventScroll: !location.hash });
}
