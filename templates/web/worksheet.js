// Keeping what is typed: in the browser's storage as it comes, and in the file to hand in.

const byId = (id) => document.getElementById(id);
const fields = [...document.querySelectorAll("[data-saved]")].map(fieldOf);
const readings = fields.filter((field) => field.section === "readings");
const questions = fields.filter((field) => field.section !== "readings");
const notStored = new Set(); // the fields that the storage has refused
let isSaved = false; // whether a file holds all that is typed

// Each field has its own key: two tabs do not undo each other, and a picture that finds no room loses no text.
function store(field) {
  try {
    localStorage.removeItem(field.storageKey);
    if (field.value !== null) localStorage.setItem(field.storageKey, JSON.stringify(field.value));
    notStored.delete(field);
  } catch {
    if (!notStored.size) tell(say("no-storage"));
    notStored.add(field);
  }
}

function restore(field) {
  try {
    const value = JSON.parse(localStorage.getItem(field.storageKey));
    field.value = field.takes(value) ? value : null;
  } catch {
    // `hasStorage` tells the student.
  }
}

function hasStorage() {
  try {
    localStorage.setItem("exogen", "");
    localStorage.removeItem("exogen");
    return true;
  } catch {
    return false;
  }
}

function tell(text) {
  byId("told").textContent = text;
}

function listLinks(id, listed) {
  const links = listed.map((field) => Object.assign(document.createElement("a"), { href: `#${field.anchor}`, textContent: field.label }));
  byId(id).querySelector("span").replaceChildren(...links);
  byId(id).hidden = !listed.length;
}

function refresh() {
  const blank = questions.filter((field) => field.value === null);
  byId("progress").textContent = say("progress", { done: questions.length - blank.length, total: questions.length });
  byId("all-answered").hidden = blank.length > 0;
  listLinks("unanswered", blank);
  listLinks("no-reading", readings.filter((field) => field.value === null));
  listLinks("to-check", readings.filter((field) => field.check(readings)));
  for (const area of document.querySelectorAll("textarea[name]")) {
    if (area.scrollHeight > area.clientHeight) area.style.height = `${area.scrollHeight + 24}px`;
  }
}

function changed(edited) {
  if (isSaved) tell(say("changed"));
  else if (byId("told").textContent !== say("changed") && !notStored.size) tell("");
  isSaved = false;
  edited.forEach(store);
  refresh();
}

function save() {
  const { mark, format, sheet, names, title } = SHEET;
  const file = { kind: mark, format, sheet, names, title, saved: new Date().toISOString(), answers: {}, readings: {}, pictures: {} };
  for (const field of fields) if (field.value !== null) file[field.section][field.id] = field.value;
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(file, null, 1)], { type: "application/json" }));
  link.download = SHEET.file;
  link.click();
  isSaved = true;
  tell(say("saved", { file: SHEET.file }));
}

// The file's answers are added to those in the page, so that partners can bring theirs together.
async function load(chosen) {
  const file = await chosen.text().then(JSON.parse).catch(() => null);
  if (file?.kind !== SHEET.mark || file.format !== SHEET.format) return tell(say("load-unknown", { file: chosen.name }));
  if (file.sheet !== SHEET.sheet) return tell(say("load-other", { file: chosen.name, sheet: String(file.sheet).slice(0, 20) }));
  const valueOf = (field) => file[field.section]?.[field.id];
  let taken = fields.filter((field) => field.takes(valueOf(field)));
  const clashes = taken.filter((field) => field.value !== null && JSON.stringify(field.value) !== JSON.stringify(valueOf(field)));
  if (clashes.length && !confirm(say("load-replace", { names: clashes.map((field) => field.label).join(", ") }))) {
    taken = taken.filter((field) => !clashes.includes(field));
  }
  for (const field of taken) field.value = valueOf(field);
  changed(taken);
  tell(say("loaded", { file: chosen.name }));
}

function erase() {
  if (!confirm(say("erase-sure"))) return;
  for (const field of fields) field.value = null;
  isSaved = false;
  changed(fields);
  tell("");
}

for (const field of fields) field.box.addEventListener("input", () => changed([field]));
byId("save").addEventListener("click", save);
byId("erase").addEventListener("click", erase);
byId("load").addEventListener("click", () => byId("saved-file").click());
byId("saved-file").addEventListener("change", async ({ target }) => {
  if (target.files[0]) await load(target.files[0]);
  target.value = "";
});
document.addEventListener("toggle", () => fitWide(), true);

// Ctrl+S would save the page, which holds no answer.
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key !== "s") return;
  event.preventDefault();
  save();
});

// The same sheet is open in another tab.
addEventListener("storage", (event) => {
  const field = fields.find((one) => one.storageKey === event.key);
  if (!field) return;
  restore(field);
  changed([]);
});

addEventListener("beforeunload", (event) => {
  if (!isSaved && [...notStored].some((field) => field.value !== null)) event.preventDefault();
});

byId("no-storage").hidden = hasStorage();
byId("kept").hidden = !hasStorage();
fields.forEach(restore);
refresh();
