// The kinds of field. Each has a `value`, as the saved file holds it: null while it is empty.

function say(name, fields = {}) {
  return SHEET.words[name].replace(/\{(\w+)\}/g, (_, field) => fields[field]);
}

class Field {
  constructor(box) {
    this.box = box;
    this.id = box.dataset.id;
    this.label = box.dataset.label;
    this.section = box.dataset.saved;
    this.anchor = box.closest("[id]").id;
    this.storageKey = `exogen ${box.closest("[data-storage]").dataset.storage} ${this.section} ${this.id}`;
    this.input = box.querySelector("input, textarea");
  }

  // Whether a value from a file or from the storage is of this field's kind.
  takes(value) {
    return typeof value === "string";
  }

  announceChange() {
    this.box.dispatchEvent(new Event("input", { bubbles: true }));
  }
}

class TextField extends Field {
  get value() {
    const text = this.input.value.trim();
    return text && text !== this.input.defaultValue.trim() ? this.input.value : null;
  }

  set value(text) {
    this.input.value = text ?? this.input.defaultValue;
  }
}

class CodeField extends TextField {
  constructor(box) {
    super(box);
    // A new line keeps the indentation of the last, and has more after a colon.
    this.input.addEventListener("beforeinput", (event) => {
      if (!["insertLineBreak", "insertParagraph"].includes(event.inputType) || !event.cancelable) return;
      event.preventDefault();
      const line = this.input.value.slice(0, this.input.selectionStart).split("\n").pop();
      typeKey(this.input, "\n" + /^\s*/.exec(line)[0] + (line.trimEnd().endsWith(":") ? "    " : ""));
    });
  }
}

class ChoiceField extends Field {
  constructor(box) {
    super(box);
    this.options = [...box.querySelectorAll("input")];
  }

  takes(letter) {
    return this.options.some((option) => option.value === letter);
  }

  get value() {
    return this.options.find((option) => option.checked)?.value ?? null;
  }

  set value(letter) {
    for (const option of this.options) option.checked = option.value === letter;
  }
}

// The same function, which is not called again while its arguments stay the same.
function remembered(compute) {
  let last, result;
  return (...given) => {
    if (last?.length !== given.length || given.some((one, rank) => one !== last[rank])) result = compute(...given);
    last = given;
    return result;
  };
}

class ReadingField extends Field {
  constructor(box) {
    super(box);
    this.unit = box.querySelector("select");
    this.note = box.querySelector(".note");
    this.checks = JSON.parse(box.dataset.checks);
    // A recording has thousands of values, and every key pressed in the page looks at them.
    this.split = remembered(splitValues);
    this.fault = remembered((values, unit, ...others) => readingFault(values, unit, this.checks, others));
    // A phone's keyboard pastes line by line, which would take minutes.
    this.input.addEventListener("beforeinput", (event) => {
      if (event.inputType !== "insertText" || !event.data?.includes("\n") || !event.cancelable) return;
      event.preventDefault();
      typeKey(this.input, event.data);
    });
  }

  takes(reading) {
    const isList = Array.isArray(reading?.values) && reading.values.every((value) => typeof value === "string");
    return isList && Object.keys(this.checks.ranges).includes(reading.unit);
  }

  get value() {
    const values = this.split(this.input.value);
    return values.length ? { values, unit: this.unit.value } : null;
  }

  set value(reading) {
    const values = reading?.values ?? [];
    this.input.value = values.join(values.some((value) => value.includes("\t")) ? "\n" : " ; ");
    this.unit.value = reading?.unit ?? this.unit.options[0].value;
  }

  // Shows the count and any warning. Returns whether there is one.
  check(readings) {
    const values = this.value?.values ?? [];
    const otherCounts = readings
      .filter((other) => this.checks.rows.includes(other.id))
      .map((other) => [other.value?.values.length ?? 0, other.checks.one])
      .filter(([count, mayBeOne]) => count > (mayBeOne ? 1 : 0))
      .map(([count]) => count);
    const fault = values.length ? this.fault(values, this.unit.value, ...otherCounts) : null;
    const counted = values.length > 1 || (values.length && this.input.rows);
    const count = counted ? say(values.length > 1 ? "values-many" : "values-one", { count: values.length }) : "";
    const text = `${count} ${fault ? say(`warn-${fault[0]}`, fault[1]) : ""}`.trim();
    if (this.note.textContent !== text) this.note.textContent = text;
    this.note.classList.toggle("doubt", Boolean(fault));
    return Boolean(fault);
  }
}

const LONGEST_SIDE = 1400; // in pixels: a phone's photograph would make a file of several megabytes
const LARGEST_PNG = 300_000;

class PictureField extends Field {
  constructor(box) {
    super(box);
    this.image = box.querySelector("img");
    this.remove = box.querySelector(".remove");
    box.querySelector(".add").addEventListener("click", () => this.input.click());
    this.input.addEventListener("change", () => this.take(this.input.files[0]));
    box.addEventListener("paste", (event) => this.take(event.clipboardData.files[0]));
    this.remove.addEventListener("click", () => {
      this.value = null;
      this.announceChange();
    });
  }

  takes(address) {
    return typeof address === "string" && /^data:image\/(png|jpeg);base64,/.test(address);
  }

  get value() {
    return this.image.getAttribute("src");
  }

  set value(address) {
    if (address) this.image.src = address;
    else this.image.removeAttribute("src");
    this.image.hidden = this.remove.hidden = !address;
  }

  async take(file) {
    if (!file) return;
    const note = this.box.querySelector(".note");
    try {
      this.value = await shrunk(file);
      note.textContent = "";
      this.announceChange();
    } catch {
      note.textContent = say("picture-unreadable");
    }
    this.input.value = "";
  }
}

// Drawn again, which also leaves out where and when a photograph was taken.
async function shrunk(file) {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  await image.decode();
  const scale = Math.min(1, LONGEST_SIDE / Math.max(image.naturalWidth, image.naturalHeight));
  const canvas = document.createElement("canvas");
  canvas.width = Math.ceil(image.naturalWidth * scale);
  canvas.height = Math.ceil(image.naturalHeight * scale);
  const pen = canvas.getContext("2d");
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.imageSmoothingQuality = "high";
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  const png = canvas.toDataURL("image/png");
  return png.length <= LARGEST_PNG ? png : canvas.toDataURL("image/jpeg", 0.8);
}

function fieldOf(box) {
  if (box.dataset.saved === "readings") return new ReadingField(box);
  if (box.dataset.saved === "pictures") return new PictureField(box);
  if (box.querySelector(".options")) return new ChoiceField(box);
  return box.querySelector(".code") ? new CodeField(box) : new TextField(box);
}
