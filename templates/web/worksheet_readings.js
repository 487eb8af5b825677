// Own readings: cutting what is typed into values, and looking their count and size up in the field's `checks`.

// The saved file holds these pieces, so the count that the student sees is the one that is marked.
function splitValues(text) {
  const lines = text.split(/[\r\n]+/).map((line) => line.trim()).filter(Boolean);
  if (lines.length > 1 && isHeading(lines[0])) lines.shift();
  if (lines.length > 1 && lines.some((line) => line.includes("\t"))) return lines; // several columns: never read as one
  return lines
    .join(";")
    .replace(/(\d)[\u00a0\u202f](?=\d{3}(?!\d))/g, "$1") // a spreadsheet's thousands
    .replace(/((?:^|;) ?[-−]?\d{1,3}) (?=\d{3}(?!\d))/g, text.includes(";") ? "$1" : "$&") // 1 200 ; 1 300
    .replace(/ ?± ?/g, "±")
    .replace(/ ?([×x*]) ?(?=10)/g, "$1")
    .replace(/([°'′’]) (?=[\d.,]+ ?['′’"″])/g, "$1")
    .replace(/(\.\d+),(?=[-−]?\d+\.)/g, "$1;")
    .split(/;|,\s|,$|\s+(?=[-−+]?[.,]?\d)/)
    .map((piece) => piece.trim())
    .filter(Boolean);
}

// Of a pasted column: `V_1 (mL)`. A line such as `T = 1.98` holds a value, and must not vanish.
function isHeading(line) {
  return /^\p{L}/u.test(line) && !/[\s=:(][-−+]?\d(?!\/)/.test(line);
}

// Its size and the words after it, or null. The grader reads the value itself, with its zeros.
function sizeOf(piece) {
  const text = piece.replace(/[−–⁻]/g, "-").replace(/(\d),(?=\d)/, "$1.");
  const angle = /^(-?\d+) ?°\d[\d.]* ?['′’](?:[\d.]+ ?["″])?$/.exec(text);
  if (angle) return { size: Number(angle[1]), unit: "°" };
  const number = /^([-+]?(?:\d+\.?\d*|\.\d+))(?:e([-+]?\d+)|[×x*]10\^?\(?([-+]?\d+)\)?)? ?((?:[\p{L}°%]|1\/).*)?$/iu.exec(
    text.normalize("NFKC"),
  );
  return number && { size: Number(`${number[1]}e${number[2] ?? number[3] ?? 0}`), unit: number[4] ?? "" };
}

// The name of a warning and its fields, or nothing. `otherCounts` are those of the series that go row by row with it.
function readingFault(values, unit, checks, otherCounts) {
  if (values.some((value) => value.includes("\t"))) return ["columns"];
  const read = values.map(sizeOf);
  if (read.includes(null)) return ["not-number", { value: values[read.indexOf(null)].slice(0, 30) }];
  if (read.some((one) => one.unit && one.unit !== unit.normalize("NFKC"))) return ["unit"];

  const [low, high] = checks.ranges[unit];
  const all = read.map((one) => one.size);
  const sizes = checks.sweep ? [all.reduce((largest, size) => Math.max(largest, Math.abs(size)), 0)] : all;
  if (sizes.some((size) => size > high)) return ["large"];
  if (sizes.some((size) => size < low)) return ["small"];

  const fault = checks.counts.filter(([from]) => from <= values.length).pop()[1];
  const other = otherCounts.find((count) => count !== values.length);
  if (other && !fault && !(checks.one && values.length === 1)) return ["other-count", { other }];
  return fault ? [fault, { advised: checks.advised }] : null;
}
