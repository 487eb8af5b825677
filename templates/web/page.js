"use strict";
// What every page does: the keys under a field, copying a table, and room for what is wider than a phone.

// A key must not take the focus, or a phone would put its keyboard away.
document.addEventListener("mousedown", (event) => {
  if (event.target.closest("[data-key]")) event.preventDefault();
});

document.addEventListener("click", (event) => {
  const key = event.target.closest("[data-key]");
  if (key) typeKey(key.closest(".field").querySelector("input, textarea"), key.dataset.key);
  const button = event.target.closest("[data-copy]");
  if (button) copyTable(button);
});

function typeKey(input, text) {
  input.focus();
  input.setRangeText(text, input.selectionStart, input.selectionEnd, "end");
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

async function copyTable(button) {
  try {
    await navigator.clipboard.writeText(button.dataset.copy);
  } catch {
    // A page that came over plain HTTP has no clipboard. If the older way fails too, the text stays to be copied by hand.
    const area = button.parentNode.querySelector("textarea") || document.createElement("textarea");
    area.value = button.dataset.copy;
    area.setAttribute("aria-label", button.textContent);
    button.after(area);
    area.select();
    if (!document.execCommand("copy")) return;
    area.remove();
  }
  button.dataset.label ||= button.textContent;
  button.textContent = button.dataset.done;
  setTimeout(() => (button.textContent = button.dataset.label), 2000);
}

// Call it again after adding to the page. A wide formula shrinks a little, then scrolls, as a wide table does.
function fitWide(root = document) {
  const formulas = [...root.querySelectorAll(".math")];
  for (const formula of formulas) {
    formula.classList.remove("wide");
    formula.style.fontSize = "";
  }
  const excesses = formulas.map((formula) => {
    const widest = Math.max(...[...formula.children].map((member) => member.getBoundingClientRect().width));
    return widest / formula.parentNode.closest("p, div, li, label, section, body").clientWidth;
  });
  formulas.forEach((formula, index) => {
    if (!(excesses[index] > 1)) return;
    formula.classList.add("wide");
    formula.style.fontSize = `${Math.max(0.75, 0.97 / excesses[index])}em`;
  });
  for (const box of root.querySelectorAll(".wide, .math[tabindex]")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  }
}

addEventListener("load", () => fitWide());
addEventListener("resize", () => fitWide());
