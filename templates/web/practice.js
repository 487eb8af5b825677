// The practice page: which draw is shown, and what was typed in it.

const STORAGE_KEY = `exogen-practice-${PAGE.id}`;
const [main, chooser] = ["draw", "exercise"].map((id) => document.getElementById(id));
// By exercise: the rank of its draw, the answers typed and the questions checked.
const progress = remembered();
let shown = null;
let lastPack = {};

function remembered() {
  try {
    return new Map(JSON.parse(localStorage.getItem(STORAGE_KEY)));
  } catch {
    return new Map();
  }
}

// A phone may load the page again after a visit to the calculator. Where it has no storage, the address keeps the draw.
function remember() {
  const { exercise, work } = shown;
  progress.delete(exercise.name);
  progress.set(exercise.name, work);
  try {
    const address = `#${encodeURIComponent(exercise.name)}/${work.rank + 1}`;
    if (location.hash !== address) history.replaceState(null, "", address);
  } catch {}
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify([...progress]));
  } catch {}
}

function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (sign) => sign.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

async function drawOf(exercise, rank) {
  const packed = exercise.packs[Math.floor(rank / PAGE.drawsInAPack)];
  if (lastPack.packed !== packed) lastPack = { packed, content: unpack(packed) };
  const { pictures, texts, draws } = await lastPack.content;
  const { blocks, entries } = draws[rank % PAGE.drawsInAPack];
  const html = blocks.map((index) => texts[index]).join("\n");
  return {
    html: html.replace(/<img src="(picture:\w+)"/g, (_, name) => `<img src="${pictures[name]}"`),
    entries: entries.map((index) => JSON.parse(texts[index])),
  };
}

// With no rank, the draw that was left, or else any: two neighbours should not start on the same numbers.
async function show(name, rank) {
  const exercise = PAGE.exercises.find((one) => one.name === name) ?? PAGE.exercises[0];
  const before = progress.get(exercise.name);
  if (!(rank >= 0 && rank < exercise.count)) rank = before?.rank ?? Math.floor(Math.random() * exercise.count);
  const work = before?.rank === rank ? before : { rank, answers: {}, checked: [] };
  const { html, entries } = await drawOf(exercise, rank);
  shown = { exercise, work, entries: entries.filter(({ kind }) => kind) };
  main.innerHTML = html;
  main.dataset.draw = `${exercise.name}/${rank + 1}`;
  chooser.value = exercise.name;
  for (const entry of shown.entries) {
    sectionOf(entry).querySelector("form").elements.answer.value = work.answers[entry.number] ?? "";
  }
  document.querySelector("footer").hidden = false;
  document.getElementById("next").hidden = exercise.count === 1;
  document.getElementById("rank").textContent = word("rank", { rank: rank + 1, count: exercise.count });
  showVerdicts();
  fitWide(main);
}

function sectionOf(entry) {
  return document.getElementById(`q${entry.number}`);
}

function entryAt(element) {
  return shown.entries.find((entry) => sectionOf(entry).contains(element));
}

// All of them, since a corrected answer lets a later one be judged.
function showVerdicts() {
  const { work, entries } = shown;
  let right = 0;
  for (const entry of entries) {
    const verdict = work.checked.includes(entry.number) ? verdictOn(entry, work.answers, entries) : null;
    showVerdict(sectionOf(entry).querySelector(".verdict"), verdict);
    right += verdict?.state === "right";
  }
  document.getElementById("score").textContent = entries.length ? word("score", { right, count: entries.length }) : "";
  remember();
}

function showVerdict(box, verdict) {
  const element = (tag, text, data = {}) => {
    const made = Object.assign(document.createElement(tag), { textContent: text });
    Object.assign(made.dataset, data);
    return made;
  };
  const pieces = [];
  if (verdict) {
    const list = element("ul", "");
    list.append(...verdict.aspects.map(({ name, state, text }) => element("li", text, { name, state })));
    pieces.push(element("strong", word(verdict.state)), ...(verdict.aspects.length ? [list] : []));
    pieces.push(...verdict.notes.map((note) => element("p", note)));
  }
  box.dataset.state = verdict?.state ?? "";
  // A screen reader speaks whatever is put in again.
  if (box.textContent !== pieces.map((piece) => piece.textContent).join("")) box.replaceChildren(...pieces);
}

main.addEventListener("input", (event) => {
  const { number } = entryAt(event.target) ?? {};
  if (!number) return;
  shown.work.answers[number] = event.target.form.elements.answer.value;
  shown.work.checked = shown.work.checked.filter((other) => other !== number);
  showVerdict(event.target.closest("section").querySelector(".verdict"), null);
  remember();
});

main.addEventListener("submit", (event) => {
  event.preventDefault();
  const entry = entryAt(event.target);
  shown.work.answers[entry.number] = event.target.elements.answer.value;
  shown.work.checked = [...new Set([...shown.work.checked, entry.number])];
  showVerdicts();
  const box = sectionOf(entry).querySelector(".verdict");
  if (box.dataset.state === "unjudged") sectionOf(entry).querySelector(".solution").open = true;
  box.scrollIntoView({ block: "nearest" });
});

// What is folded has no width yet.
main.addEventListener("toggle", (event) => fitWide(event.target), true);

document.getElementById("next").addEventListener("click", async () => {
  await show(shown.exercise.name, (shown.work.rank + 1) % shown.exercise.count);
  main.querySelector("h2").focus();
  scrollTo(0, 0);
});
chooser.addEventListener("change", () => show(chooser.value));

function showAddressed() {
  const [name, rank] = location.hash.slice(1).split("/");
  const exercise = PAGE.exercises.find((one) => encodeURIComponent(one.name) === name);
  return exercise ? show(exercise.name, parseInt(rank) - 1) : show([...progress.keys()].at(-1));
}

if (window.DecompressionStream) {
  unpack(PAGE.unitWords).then((words) => {
    unitWords = new Map(Object.entries(words));
    addEventListener("hashchange", showAddressed);
    showAddressed();
  });
} else {
  main.textContent = word("old-browser");
}
