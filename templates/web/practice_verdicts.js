// What the page says of an answer: "right", "partial", "wrong", "blank", or "unjudged" with the reason.

// `answers` holds the text of each question of the draw, by its number.
function verdictOn(entry, answers, entries) {
  const found = lookUp(entry, answers[entry.number] ?? "");
  if (found.state === "unjudged" || !departs(found)) return found;
  // The marker follows a student's own errors through, which no table can.
  const earlier = entries.filter(({ number }) => entry.follows.includes(number));
  const source = earlier.find((other) => departs(lookUp(other, answers[other.number] ?? "")));
  if (!source) {
    const repeated = earlier.find((other) => repeats(entry, found, other, answers));
    return repeated ? unjudged("repeats", repeated) : found;
  }
  const doubt = unjudged("may-follow", source);
  if (found.aspects.length && found.notes.length) doubt.notes.push(word("otherwise"), ...found.notes);
  return doubt;
}

// Whether a number that is not the key's is an earlier answer as it was written: 5.870 after a mean of 5.87.
function repeats(entry, found, other, answers) {
  if (![entry, other].every(({ kind }) => ["quantity", "result"].includes(kind))) return false;
  const inSI = ({ number, unit }, name) => {
    const [reading] = readAnswer(answers[number] ?? "", unit);
    return reading?.[name] ? sizeOf(reading[name]) * (reading.unit ?? unit).scale : NaN;
  };
  const halves = ["value", "uncertainty"];
  const amiss = found.aspects.filter((one) => halves.includes(one.name) && !isRight(one));
  const isEarlier = ({ name }) => halves.some((half) => Math.abs(inSI(entry, name) / inSI(other, half) - 1) < 1e-9);
  return other.nodes.some((node) => entry.nodes.includes(node)) && amiss.some(isEarlier);
}

// Whether its numbers, or its option, are not the key's. A unit alone changes no number.
function departs({ state, aspects }) {
  return state === "partial"
    ? aspects.some((one) => one.name !== "unit" && !isRight(one))
    : !["right", "blank"].includes(state);
}

function lookUp(entry, text) {
  if (!text.trim()) return { state: "blank", aspects: [], notes: [] };
  if (entry.options) return lookUpOption(entry, text);
  if (entry.kind === "base-units") return lookUpBaseUnits(entry, text);
  return entry.kind === "column" ? lookUpColumn(entry, text) : lookUpNumber(entry, text);
}

function unjudged(reason, values) {
  return { state: "unjudged", aspects: [], notes: [word(reason, values)] };
}

function lookUpOption(entry, text) {
  const rank = /^(?:n ?° ?|no\.? ?|num[ée]ro |number |l[ae] |the |#)*(\d+) ?(?:e|è|[eè]me|er|re|st|nd|rd|th)?$/i;
  const key = entry.kind === "rank" ? rank.exec(plainSigns(text))?.[1] : text;
  if (!Object.keys(entry.options).includes(key)) return unjudged("unread-rank");
  const { credit, feedback } = entry.options[key];
  return { state: credit === 1 ? "right" : "wrong", aspects: [], notes: [...feedback] };
}

function lookUpBaseUnits(entry, typed) {
  const [, lead, text] = /^(.*[=:])? ?(.*)$/.exec(plainSigns(typed.slice(0, LONGEST_ANSWER)));
  const unit = readUnit(text.replace(/^1 (?!\/)/, ""), entry.unit);
  const isAlike = unit && sameDimension(unit, entry.unit);
  const isBase = isAlike && unit.isBase;
  if (!unit || unit.isLoose || (lead && !isBase)) return unjudged("unread-unit");
  const notes = isBase ? [] : [word(isAlike ? "not-base-units" : "unit-dimension")];
  return { state: isBase ? "right" : "wrong", aspects: [], notes };
}

function lookUpNumber(entry, text) {
  const readings = readAnswer(text, entry.unit);
  const found = best(readings.flatMap((reading) => [...numberFindings(entry, reading)]));
  if (found && (found.isSure || found.state === "right")) return found;
  if (readings.length && !tablesFor(entry, readings[0].unit).length) return otherUnit(entry);
  return unjudged(`unread-${entry.kind}`);
}

function lookUpColumn(entry, text) {
  const wanted = entry.tables[0].right[0].ranges.length;
  const readings = readColumn(text, entry.unit);
  const whole = readings.filter(({ values }) => values.length === wanted);
  const found = best(whole.flatMap((reading) => [...columnFindings(entry, reading)]));
  if (found || whole.length) return found ?? otherUnit(entry);
  return readings.length
    ? unjudged("column-count", { given: readings[0].values.length, wanted })
    : unjudged("unread-column");
}

function otherUnit(entry) {
  return entry.unit.name ? unjudged("other-unit", { unit: entry.unit.name }) : unjudged("unread-quantity");
}

// Where a text has several fair readings, the student gets the best; of equals, the likeliest.
function best(findings) {
  const worth = { right: 2, near: 1, wrong: 0 };
  const score = ({ state, aspects, notes, rightRows = 0 }) => {
    const sum = (names) => aspects.reduce((total, one) => total + names.includes(one.name) * worth[one.state], 0);
    const earned = sum(["value", "uncertainty"]) + rightRows;
    return state === "right" ? Infinity : 100 * earned + 10 * Math.sign(notes.length) + sum(["unit", "digits"]);
  };
  return findings.reduce((chosen, one) => (!chosen || score(one) > score(chosen) ? one : chosen), null);
}
