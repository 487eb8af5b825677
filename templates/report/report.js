"use strict";

const data = JSON.parse(document.getElementById("details").textContent);
const grid = document.getElementById("grid");
const body = grid.tBodies[0];
const panel = document.getElementById("detail");
const search = document.getElementById("search");
const order = document.getElementById("order");
const more = document.getElementById("more");

const FIRST_QUESTION = 2; // after the name and the mark
const batch = Number(grid.dataset.batch);
const rows = Array.from(body.rows);
const students = new Map(rows.map((row, index) => [row, data.students[index]]));

let limit = batch;
let shown = [];
let current = null;

function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").replaceAll("’", "'").toLowerCase();
}

// The grid is a single stop for the Tab key; the arrows move within it.
function makeCurrent(cell) {
  current?.removeAttribute("tabindex");
  current?.removeAttribute("aria-selected");
  current = cell;
  current?.setAttribute("tabindex", "0");
}

function describe(cell) {
  const student = students.get(cell.parentElement);
  const column = cell.cellIndex - FIRST_QUESTION;
  const [given, expected, verdict] = column < 0 ? [] : student.cells.slice(3 * column, 3 * column + 3);
  if (verdict === undefined || verdict === null) return [student.name, student.facts];
  const [number, exercise, prompt] = data.questions[column];
  const [score, feedback, comment] = data.verdicts[verdict];
  const points = `${score} · ${data.words[`detail_${cell.className}`]}`;
  const facts = { prompt, given: given || "–", expected, points, feedback, comment };
  return [`${student.name} · ${number} · ${exercise}`, facts];
}

function select(cell) {
  makeCurrent(cell);
  cell.setAttribute("aria-selected", "true");
  const [title, facts] = describe(cell);
  // People's words only ever go through textContent.
  panel.querySelector("h3").textContent = title;
  const list = panel.querySelector("dl");
  list.replaceChildren();
  for (const [heading, text] of Object.entries(facts)) {
    if (!text) continue;
    list.append(
      Object.assign(document.createElement("dt"), { textContent: data.words[`detail_${heading}`] }),
      Object.assign(document.createElement("dd"), { textContent: text, className: heading }),
    );
  }
  showPanel(true);
  cell.focus({ preventScroll: true });
  cell.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function showPanel(open) {
  panel.hidden = !open;
  panel.scrollTop = 0;
  document.documentElement.classList.toggle("detailed", open);
}

function closePanel() {
  if (panel.hidden) return;
  showPanel(false);
  current?.focus({ preventScroll: true });
}

function filterRows() {
  const words = folded(search.value).split(/\s+/);
  const all = Array.from(body.rows);
  const matching = all.filter((row) => words.every((word) => folded(students.get(row).name).includes(word)));
  shown = matching.slice(0, limit);
  const visible = new Set(shown);
  for (const row of all) row.toggleAttribute("hidden", !visible.has(row));
  more.hidden = matching.length === shown.length;
  more.querySelector("span").textContent = matching.length - shown.length;
  document.getElementById("nobody").hidden = matching.length > 0 || rows.length === 0;
  if (!visible.has(current?.parentElement)) {
    makeCurrent(shown[0]?.cells[0]);
    showPanel(false);
  }
}

function sortRows() {
  const sign = Number(order.value);
  // Students with no mark come last in either direction.
  const rank = (row) => ("mark" in row.dataset ? sign * row.dataset.mark : Number.MAX_VALUE);
  body.replaceChildren(...(sign ? [...rows].sort((a, b) => rank(a) - rank(b)) : rows));
  filterRows();
}

// Kept apart from the cell's own index, so that crossing a student with no answers does not lose the column.
let wantedColumn = 0;

function move(event) {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const rowStep = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Enter: 0, " ": 0 }[event.key];
  const at = current.cellIndex;
  const last = current.parentElement.cells.length - 1;
  const column = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: last }[event.key];
  if (rowStep === undefined && column === undefined) return;
  event.preventDefault();
  if (column !== undefined) wantedColumn = Math.max(0, Math.min(column, last));
  const index = shown.indexOf(current.parentElement) + (rowStep ?? 0);
  if (index >= shown.length && !more.hidden) showMore();
  const { cells } = shown[Math.max(0, Math.min(index, shown.length - 1))];
  select(cells[Math.min(wantedColumn, cells.length - 1)]);
}

function showMore() {
  limit += batch;
  filterRows();
}

body.addEventListener("click", (event) => {
  const cell = event.target.closest("td, th");
  if (!cell) return;
  wantedColumn = cell.cellIndex;
  select(cell);
});
body.addEventListener("focusin", (event) => {
  if (!event.target.hasAttribute("aria-selected")) wantedColumn = event.target.cellIndex;
});
body.addEventListener("keydown", move);
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") closePanel();
});
panel.querySelector("button").addEventListener("click", closePanel);
search.addEventListener("input", filterRows);
order.addEventListener("change", sortRows);
more.addEventListener("click", showMore);

document.querySelector(".tools").hidden = false;
filterRows();

// The pictures of what the class measured.
const nameBoxes = document.querySelectorAll(".result input");

function project(figure, on) {
  const button = figure.querySelector("button");
  if (figure.classList.contains("projected") === on) return;
  figure.classList.toggle("projected", on);
  [button.textContent, button.dataset.close] = [button.dataset.close, button.textContent];
  // A frame may forbid the full screen; the picture then fills the window.
  if (on) figure.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen();
}

function hideNames(hidden) {
  for (const box of nameBoxes) box.checked = hidden;
  document.getElementById("measured").classList.toggle("unnamed", hidden);
}

for (const figure of document.querySelectorAll(".result")) {
  figure.querySelector(".controls").hidden = false;
  figure.querySelector("input").addEventListener("change", (event) => hideNames(event.target.checked));
  figure.querySelector("button").addEventListener("click", () => project(figure, !figure.matches(".projected")));
  figure.addEventListener("fullscreenchange", () => document.fullscreenElement || project(figure, false));
  document.addEventListener("keydown", (event) => event.key === "Escape" && project(figure, false));
}
