// Pointing at a chart, or tapping it, names the nearest line or bar and its value.
"use strict";

for (const data of document.querySelectorAll(".chart svg[data-places]")) {
  const frame = data.ownerSVGElement;
  const places = JSON.parse(data.dataset.places);
  const tip = Object.assign(document.createElement("span"), { className: "tip", hidden: true });
  const ring = document.createElementNS(frame.namespaceURI, "circle");
  ring.setAttribute("r", 4);
  ring.classList.add("ring");
  frame.parentElement.append(tip);
  let marked = [];
  let points;

  const read = () => [...data.querySelectorAll("[data-name]")].flatMap((path) => {
    const pieces = path.getAttribute("d").split("M").slice(1)
      .map((piece) => piece.split("L").map((pair) => pair.split(" ").map(Number)));
    const isBars = path.getAttribute("fill") !== "none";
    const own = isBars ? pieces.map(([, a, b]) => [(a[0] + b[0]) / 2, a[1]]) : pieces.flat();
    return own.map(([x, y]) => ({ x, y, name: path.dataset.name }));
  });

  const clear = () => {
    tip.hidden = true;
    ring.remove();
    for (const path of marked) path.classList.remove("pointed");
  };

  const show = (event) => {
    const area = frame.getBoundingClientRect();
    const box = data.viewBox.baseVal;
    const across = (point) => (point.x / box.width) * area.width;
    const down = (point) => ((point.y - box.y) / box.height) * area.height;
    const away = (point) =>
      Math.hypot(2 * (area.left + across(point) - event.clientX), area.top + down(point) - event.clientY);
    points ??= read().filter((point) => point.y >= box.y && point.x >= 0 && point.x <= box.width);
    if (!points.length) return;
    const nearest = points.reduce((best, point) => (away(point) < away(best) ? point : best));
    clear();
    const value = (-nearest.y || 0).toLocaleString("en-US", { maximumFractionDigits: nearest.y < -100 ? 0 : 1 });
    const place = places[Math.round(nearest.x - data.dataset.first)];
    tip.textContent = `${nearest.name}, ${place}: ${value}`;
    tip.hidden = false;
    const left = area.left - frame.parentElement.getBoundingClientRect().left + across(nearest);
    const most = frame.parentElement.clientWidth - tip.offsetWidth;
    tip.style.left = `${Math.max(0, Math.min(most, left - tip.offsetWidth / 2))}px`;
    tip.style.top = `${down(nearest) - tip.offsetHeight - 10}px`;
    ring.setAttribute("cx", across(nearest));
    ring.setAttribute("cy", down(nearest));
    frame.append(ring);
    marked = [...data.querySelectorAll('[fill="none"]')].filter((path) => path.dataset.name === nearest.name);
    for (const path of marked) path.classList.add("pointed");
  };

  frame.addEventListener("pointermove", show);
  frame.addEventListener("pointerdown", show);
  frame.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && clear());
}
