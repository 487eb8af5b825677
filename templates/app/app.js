"use strict";

// Every page is plain HTML from the server. Within [data-live], links and forms fetch the next page and put it in
// place, which is quicker than loading it and lets keys that are pressed meanwhile wait their turn.

const find = (selector, within = document) => within.querySelector(selector);
const all = (selector, within = document) => Array.from(within.querySelectorAll(selector));
const isText = (element) => element.matches?.("textarea, select, input:not([type=checkbox], [type=file])");

let busy = false;
let waitingKeys = [];

function setBusy(value) {
  busy = value;
  document.body.classList.toggle("busy", value);
}

function complain(near, text) {
  find(".message.passing")?.remove();
  const message = Object.assign(document.createElement("p"), { className: "message error passing", textContent: text });
  message.setAttribute("role", "alert");
  near.prepend(message);
}

function show(html, response, remember) {
  const next = new DOMParser().parseFromString(html, "text/html");
  const scrolled = all(".list[id], .scroller[id]").map((pane) => [pane.id, pane.scrollTop]);
  const level = find("[data-level][aria-pressed=true]")?.dataset.level;
  document.title = next.title;
  document.body.replaceWith(next.body);
  if (response.redirected || remember) history[remember ? "pushState" : "replaceState"](null, "", response.url);
  if (level) filterByLevel(level);
  for (const [id, top] of scrolled) document.getElementById(id)?.scrollTo(0, top);
  prepare();
  (find("[aria-invalid], [autofocus]") ?? find("main")).focus({ preventScroll: true });
  find(".message.error")?.scrollIntoView({ block: "nearest" });
}

// Returns whether the server took it. If there is no answer, the page stays as it is, with what was typed.
async function load(address, options = {}, remember = false) {
  setBusy(true);
  try {
    const response = await fetch(address, options);
    if (!response.headers.get("Content-Type")?.startsWith("text/html")) throw new Error(response.statusText);
    show(await response.text(), response, remember);
    if (!response.ok) waitingKeys = [];
    return response.ok;
  } catch {
    complain(find("#decision") ?? find("main"), document.body.dataset.offline);
    waitingKeys = [];
    return false;
  } finally {
    setBusy(false);
  }
}

// A field named "action" hides the form's own property.
const target = (form) => form.getAttribute("action");

// Nothing typed is lost: points and a comment are saved before any move.

function unsaved() {
  const form = find("[data-keep]");
  const changed = (name) => form.elements[name].value.trim() !== form.elements[`${name}_shown`].value.trim();
  if (!form || !(changed("points") || changed("comment"))) return null;
  const body = new FormData(form);
  body.set("action", "keep");
  return { address: target(form), body };
}

async function keep(options = {}) {
  const draft = unsaved();
  return !draft || load(draft.address, { method: "POST", body: draft.body, ...options });
}

async function leave() {
  const refresh = find("[data-refresh]")?.dataset.refresh;
  if (!refresh) return;
  const { id, value } = document.activeElement;
  // Back from another tab, the teacher goes on typing where they were: elsewhere, letters would give marks.
  if (!busy && (await keep({ keepalive: true })) && ["comment", "points"].includes(id)) {
    Object.assign(document.getElementById(id), { value }).focus();
  }
  navigator.sendBeacon(refresh, new URLSearchParams({ form_token: find("[name=form_token]").value }));
}

document.addEventListener("visibilitychange", () => document.hidden && leave());
window.addEventListener("pagehide", leave);
window.addEventListener("popstate", async () => {
  const wanted = location.href;
  if (await keep()) location.replace(wanted);
});
window.addEventListener("pageshow", (event) => event.persisted && location.reload());
window.addEventListener("beforeunload", (event) => find("[data-unsaved=yes]") && event.preventDefault());

document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]:not([download], [target])");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  if ("slow" in link.dataset) document.body.classList.add("busy");
  // Leaving in the ordinary way lets the browser warn of a form that is not saved.
  if (!find(".workspace") || find("[data-unsaved=yes]")) return;
  event.preventDefault();
  if (busy) return;
  const live = link.closest("[data-live]");
  // Going through a group one student at a time must not fall back to marking them all.
  const address = link.href + ("member" in link.dataset && find("[name=scope]:checked") ? "&scope=one" : "");
  if (await keep()) live ? await load(address, {}, true) : location.assign(address);
  pressWaitingKeys();
});

document.addEventListener("submit", async (event) => {
  const { target: form, submitter } = event;
  const size = all("[type=file]", form).flatMap((input) => [...input.files]).reduce((sum, file) => sum + file.size, 0);
  if (size > form.dataset.limit) {
    complain(form, form.dataset.tooLarge);
    return event.preventDefault();
  }
  if (busy || (submitter?.dataset.confirm && !confirm(submitter.dataset.confirm))) return event.preventDefault();
  if ("unsaved" in form.dataset) form.dataset.unsaved = "";
  if (find("[data-unsaved=yes]")) return;
  if (!form.closest("[data-live]")) return document.body.classList.add("busy");
  event.preventDefault();
  const body = new FormData(form, submitter);
  if (submitter?.id === "undo" && unsaved()) {
    // The last thing done is what has just been typed.
    const { elements } = find("[data-keep]");
    for (const name of ["points", "comment"]) elements[name].value = elements[`${name}_shown`].value;
    return;
  }
  if ("keep" in form.dataset || (await keep())) await load(target(form), { method: "POST", body });
  pressWaitingKeys();
});

// The keyboard. An element with data-key is pressed by that key.

function press(key, digit) {
  const element = all("[data-key]").find((each) => [key.toLowerCase(), digit].includes(each.dataset.key.toLowerCase()));
  if (element?.control) {
    element.control.focus();
    element.control.select();
  } else {
    element?.click();
  }
  return Boolean(element);
}

function pressWaitingKeys() {
  while (waitingKeys.length && !busy) {
    const [key, digit] = waitingKeys.shift();
    const field = document.activeElement;
    if (!field.matches("[data-keep] input") || !isText(field)) press(key, digit);
    else if (key === "Enter") field.form.requestSubmit(find("[value=save]", field.form));
    else if (key === "Escape") find("main").focus();
    else if (key === "Backspace") field.value = field.value.slice(0, -1);
    else if (key.length === 1) field.setRangeText(key, field.selectionStart, field.selectionEnd, "end");
  }
}

document.addEventListener("keydown", (event) => {
  if (!find(".workspace") || event.altKey) return;
  // On a French keyboard the digits need Shift, so they are known by their place.
  const digit = event.code.match(/^Digit(\d)$/)?.[1];
  if (event.ctrlKey || event.metaKey) {
    if (event.key === "z" && !isText(event.target)) find("#undo").click();
  } else if (event.repeat && !isText(event.target) && (busy || event.key.length === 1)) {
    event.preventDefault(); // a key that is held down must not mark the whole class
  } else if (busy) {
    waitingKeys.push([event.key, digit]);
    event.preventDefault();
  } else if (isText(event.target)) {
    if (event.key === "Escape") find("main").focus();
  } else if (!event.target.matches(".reading") || !/^(Arrow|Page)/.test(event.key)) {
    if (press(event.key, digit)) event.preventDefault();
  }
});

// Small helps.

function filterByLevel(level) {
  for (const button of all("[data-level]")) button.setAttribute("aria-pressed", button.dataset.level === level);
  for (const item of all("[data-levels]")) {
    item.hidden = Boolean(level) && !item.dataset.levels.split("|").includes(level) && !find(":checked", item);
  }
}

function addPoints() {
  const kept = all(".questions tr").filter((row) => find(":checked", row));
  const total = kept.reduce((sum, row) => sum + (Number(find(".tiny", row).value.replace(",", ".")) || 0), 0);
  find("#total").value = total.toLocaleString(document.documentElement.lang);
}

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

document.addEventListener("click", async (event) => {
  const button = event.target.closest("button");
  const { level, comment, copy, copied } = button?.dataset ?? {};
  if (level !== undefined) filterByLevel(level);
  if (comment) {
    const field = find("#comment");
    field.value = (field.value.includes(comment) ? field.value.replace(comment, "") : `${field.value} ${comment}`).trim();
  }
  if (copy) {
    document.getElementById(copy).select();
    await navigator.clipboard.writeText(document.getElementById(copy).value);
    button.textContent = copied;
  }
});

document.addEventListener("input", ({ target: field }) => {
  if (field.form && "unsaved" in field.form.dataset) field.form.dataset.unsaved = "yes";
  if (find("#total")) addPoints();
  if (field.id === "search") {
    for (const row of all("[data-search]")) row.hidden = !folded(row.cells[0].textContent).includes(folded(field.value));
  }
});

// Files.

document.addEventListener("change", ({ target: input }) => {
  if (input.type !== "file" || !input.files.length) return;
  const files = [...input.files];
  const chosen = find("output", input.parentElement);
  if (chosen) chosen.value = files.length > 1 ? input.dataset.several.replace("#", files.length) : files[0].name;
  if (input.multiple) {
    // Of two versions of a notebook, the later counts.
    input.form.elements.modified.value = files.map((file) => file.lastModified).join(" ");
    find("#mark").classList.add("main");
  }
  if (input.dataset.press) document.getElementById(input.dataset.press).click();
});

// Those of a folder keep their path, which may say whose they are.
async function filesOf(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => entry.file(resolve, reject));
    return [new File([file], entry.fullPath.slice(1), { lastModified: file.lastModified })];
  }
  const reader = entry.createReader();
  const files = [];
  for (;;) {
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!batch.length) return files;
    for (const inner of batch) files.push(...(await filesOf(inner)));
  }
}

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  for (const zone of all(".drop")) zone.classList.toggle("over", zone.contains(event.target));
});

// A file that misses its target must not replace the page.
document.addEventListener("drop", async (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  const zones = all(".drop");
  const zone = zones.length === 1 ? zones[0] : event.target.closest(".drop");
  if (!zone) return;
  zone.classList.remove("over");
  const input = find("input", zone);
  const entries = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
  let files = [...event.dataTransfer.files];
  if (entries.some((entry) => entry.isDirectory)) files = (await Promise.all(entries.map(filesOf))).flat();
  const chosen = new DataTransfer();
  for (const file of input.multiple ? [...input.files, ...files] : files.slice(0, 1)) chosen.items.add(file);
  input.files = chosen.files;
  input.dispatchEvent(new Event("change", { bubbles: true }));
});

async function follow(panel) {
  while (panel.isConnected) {
    await new Promise((resolve) => setTimeout(resolve, 250));
    const state = await fetch(panel.dataset.progress).then((response) => response.json()).catch(() => null);
    if (state?.finished) return location.reload();
    find("#step", panel).textContent = state?.step ?? document.body.dataset.offline;
    const bar = find("progress", panel);
    if (state?.total) Object.assign(bar, { max: state.total, value: state.done });
    else bar.removeAttribute("value");
  }
}

function prepare() {
  for (const current of all(".list [aria-current]")) current.scrollIntoView({ block: "nearest" });
  if (find("#total")) addPoints();
  if (find("[data-progress]")) follow(find("[data-progress]"));
}

prepare();
find("[aria-invalid]")?.focus();
