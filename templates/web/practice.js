// The practice page: which draw is shown, and what was typed in it.

const STORAGE_KEY = `exogen-practice-${PAGE.id}`;
const DRAWS_REMEMBERED = 20;
const [main, chooser] = ["draw", "exercise"].map((id) => document.getElementById(id));
// By the address of a draw, the latest last: the answers typed and the questions checked.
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
  const address = addressOf(shown.exercise, shown.rank);
  progress.delete(address);
  progress.set(address, shown.work);
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify([...progress].slice(-DRAWS_REMEMBERED)));
  } catch {}
}

function addressOf(exercise, rank) {
  return `#${encodeURIComponent(exercise.name)}/${rank + 1}`;
}

// The exercise and the rank that an address names, as far as it does.
function addressed(address = "") {
  const [name, number] = address.slice(1).split("/");
  const exercise = PAGE.exercises.find((one) => encodeURIComponent(one.name) === name);
  const rank = parseInt(number) - 1;
  return { exercise, rank: rank >= 0 && rank < exercise?.count ? rank : undefined };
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
async function show({ exercise = PAGE.exercises[0], rank }, historyMethod = "pushState") {
  const left = [...progress.keys()]
    .reverse()
    .map(addressed)
    .find((one) => one.exercise === exercise);
  rank ??= left?.rank ?? Math.floor(Math.random() * exercise.count);
  const address = addressOf(exercise, rank);
  try {
    history[historyMethod](null, "", address); // so that Back undoes a slip of the finger on "New numbers"
  } catch {}
  const work = progress.get(address) ?? { answers: {}, checked: [] };
  const { html, entries } = await drawOf(exercise, rank);
  shown = { exercise, rank, work, entries: entries.filter(({ kind }) => kind) };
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
  if (!event.target.form) return;
  const { number } = entryAt(event.target);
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
  const next = { exercise: shown.exercise, rank: (shown.rank + 1) % shown.exercise.count };
  progress.delete(addressOf(next.exercise, next.rank));
  await show(next);
  main.querySelector("h2").focus();
  scrollTo(0, 0);
});
chooser.addEventListener("change", () => show({ exercise: PAGE.exercises[chooser.selectedIndex] }));

function showAddressed() {
  const named = addressed(location.hash);
  return show(named.exercise ? named : addressed([...progress.keys()].at(-1)), "replaceState");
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
