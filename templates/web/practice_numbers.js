// Looking numbers up in the answer table. No range is worked out here, and no mark.
//
// A finding is { state, aspects, notes, isSure }. An aspect is { name, state, text }, for the value, the uncertainty,
// the unit or the digits.

const LARGEST_POWER = 12;
// Rounding on the way may make the range of a mistake huge: past this factor from its own number, it shows nothing.
const FURTHEST = 3;
const PRINTED = { state: "wrong", remark: "printed" };

function word(name, values = {}) {
  return PAGE.words[name].replace(/\{(\w+)\}/g, (_, field) => values[field]);
}

// Each place where a number may end, with its count of figures there.
function endings(number, power) {
  if (!number) return [undefined];
  const size = sizeOf(shifted(number, power));
  const count = number.figures.replace(/^-?0*/, "").length;
  const places = Array.from({ length: number.zeros + 1 }, (_, zeros) => zeros);
  return places.map((zeros) => ({ size, place: number.exponent + power + zeros, count: count - zeros }));
}

function isWithin(ends, number) {
  return ends !== undefined && ends[0] <= number.size && number.size <= ends[1];
}

function isIn(range, number, list = "at") {
  return (
    (list === "at" && isWithin(range.ends, number)) ||
    isWithin(range[list]?.[Math.max(number.place, range.finest)], number)
  );
}

// The tables in which numbers beside that unit are looked up, each with the power of ten that takes them there.
function tablesFor(entry, unit) {
  let meant = [[unit, "right"]];
  if (!unit) meant = entry.bare.map((one) => [one, one.isEnough ? "right" : "missing"]);
  else if (!sameDimension(unit, entry.unit)) meant = [[entry.unit, "wrong"]];
  return meant.flatMap(([one, unitState]) =>
    entry.tables
      .map((table) => ({ table, power: decadesBetween(one.scale, table.scale), unitState, unitName: one.name }))
      .filter(({ table, power }) => power !== null && Math.abs(table.zero - one.zero) < 1e-6),
  );
}

// All that one reading of a number or a result may come to.
function* numberFindings(entry, reading) {
  const spread = reading.percent ?? reading.uncertainty;
  let meanings = [[reading.value, spread]];
  if (entry.kind === "quantity") {
    // Asked for an uncertainty, a student may write it after ±.
    const numbers = [reading.value, entry.isUncertainty && reading.uncertainty];
    meanings = numbers.filter(Boolean).map((number) => [number]);
  }
  for (const way of tablesFor(entry, reading.unit)) {
    for (const [value, uncertainty] of meanings) {
      for (const first of endings(value, way.power)) {
        if (first && way.table.eitherSign) first.size = Math.abs(first.size);
        for (const second of endings(uncertainty, reading.percent ? 0 : way.power)) {
          const numbers = entry.kind === "result" ? [first, second] : [first];
          for (const line of way.table.right) yield numberFinding(entry, way, line, numbers, reading);
        }
      }
    }
  }
}

function numberFinding(entry, way, line, numbers, reading) {
  const isRelative = Boolean(reading.percent && line.percent);
  const ranges = isRelative ? [line.ranges[0], line.percent] : line.ranges;
  const halves = numbers.map((number, rank) => standing(ranges[rank], number, rank));
  const [value, spread] = halves;
  // A value that ends where its uncertainty does is not rounded too far.
  if (value.remark === "coarse" && numbers[1]?.place === numbers[0].place && numbers[0].count > 2 && !entry.formOnly) {
    halves[0] = { state: "right", remark: "right" };
  }
  const { notes = [], credit } = isRelative || halves.every(isRight) ? {} : diagnose(way, line, numbers, halves);
  const showsWork = spread && credit === undefined && (halves[1].state !== "wrong" || notes.length);
  if (halves[0].remark === "coarse" && showsWork && !entry.formOnly) halves[0].state = "near";
  if (way.table.isPrinted && isRight(halves[0]) && !numbers[1]) halves[0] = { ...PRINTED };
  // Beside a value that nothing explains, an uncertainty must be quite right to be more than luck.
  const isLucky =
    spread &&
    numbers[0] &&
    halves[0].state === "wrong" &&
    !notes.length &&
    !(isRight(spread) && numbers[1].count >= entry.digits[0]);

  const aspects = halves.map(({ state, remark }, rank) => {
    const name = rank ? "uncertainty" : "value";
    const about = entry.isUncertainty && ["slip", "nearest", "coarse", "hasty"].includes(remark) ? "uncertainty" : name;
    return { name, state, text: word(`${about}-${remark}`, { digits: entry.roundingAsked }) };
  });
  const earns = credit === undefined ? !isLucky && halves.some((half) => half.state !== "wrong") : credit > 0;
  const fault = entry.digits.length ? digitsFault(entry, way.table, line, numbers, isRelative) : null;
  aspects.push(...unitAspect(entry, way, earns));
  if (fault !== null) {
    const text = fault ? word(`digits-${fault}`, { digits: entry.digitsAsked }) : word("digits-right");
    if (fault || !halves.some((half) => half.remark === "coarse"))
      aspects.push({ name: "digits", state: fault ? "wrong" : "right", text });
  }
  const isWellWritten = !fault && (halves.every(isRight) || credit > 0);
  const state = aspects.every(isRight) ? "right" : earns && (isWellWritten || !entry.formOnly) ? "partial" : "wrong";
  if (way.table.eitherSign && reading.value && sizeOf(reading.value) < 0) notes.push(word("no-sign"));
  if (way.unitState === "wrong" && !entry.unit.name) notes.push(word("unit-none"));
  return { state, aspects, notes, isSure: reading.isSure };
}

function isRight({ state }) {
  return state === "right";
}

function standing(range, number, isSpread) {
  if (!number) return { state: "wrong", remark: "missing" };
  if (isSpread && !number.size) return { state: "wrong", remark: "wrong" };
  if (isIn(range, number)) return { state: "right", remark: "right" };
  const isSlip = isIn(range, number, "slip");
  const remark = ["nearest", "coarse"].find((list) => number.size && isIn(range, number, list));
  return { state: isSlip ? "near" : "wrong", remark: remark ?? (isSlip ? "slip" : "wrong") };
}

// The `notes` on the known mistake that gives these numbers, and its `credit` if the marker was shown the very same.
// The halves are amended as the marker has them for that mistake.
function diagnose(way, right, numbers, halves) {
  if (way.unitState === "wrong") return {};
  const isNear = ({ key }, { size }) =>
    Math.abs(size) <= FURTHEST * Math.abs(key[0]) && Math.abs(key[0]) <= FURTHEST * Math.abs(size);
  const gives = ({ ranges }, rank) =>
    numbers[rank] && isIn(ranges[rank], numbers[rank]) && isNear(ranges[rank], numbers[rank]);
  const isSame = (line) =>
    line.ranges.every(({ key }, rank) => key[0] === numbers[rank].size && key[1] === numbers[rank].place);
  const whole = way.table.wrong.filter((line) => numbers.every((_, rank) => gives(line, rank)));
  const same = whole.find(isSame);
  const line = same ?? whole[0];
  if (line) {
    for (const [rank, half] of halves.entries()) {
      if (!same && (isRight(half) || ["nearest", "coarse"].includes(half.remark))) continue;
      const remark = half.remark === "coarse" ? "coarse" : "wrong";
      if (line.reasons.includes(rank ? "uncertainty" : "value")) Object.assign(half, { state: "wrong", remark });
      else if (half.state === "wrong") Object.assign(half, { state: "near", remark: followingRemark(line, rank) });
    }
    if (line.reasons.includes("repeats-question")) halves[0] = { ...PRINTED };
    return same ? { notes: [...same.diagnosis], credit: same.credit } : { notes: [...line.suggestion] };
  }
  if (halves[0].remark === "wrong" && isShifted(right, numbers)) {
    if (halves[1]?.state === "wrong" && numbers[1]) Object.assign(halves[1], { state: "near", remark: "same-error" });
    return { notes: [word("power-of-ten")] };
  }
  const rank = halves.findIndex((half, index) => half.remark === "wrong" && numbers[index].count > 1);
  return { notes: [...(way.table.wrong.find((one) => rank >= 0 && gives(one, rank))?.suggestion ?? [])] };
}

function followingRemark(line, rank) {
  if (line.reasons.includes("rounding")) return line.diagnosis.length ? "slip" : "hasty";
  return rank ? "same-error" : "coarse";
}

function isShifted(line, numbers) {
  const power = Math.round(Math.log10(line.ranges[0].key[0] / numbers[0].size));
  if (!power || Math.abs(power) > LARGEST_POWER || numbers[0].count < 2) return false;
  const moved = ({ size, place }) => ({ size: Number((size * 10 ** power).toPrecision(14)), place: place + power });
  return numbers.every((number, rank) => !number || isIn(line.ranges[rank], moved(number)));
}

// A pure number loses nothing by its unit.
function unitAspect(entry, { unitState, unitName }, earns) {
  if (!entry.unit.name) return [];
  if (unitState === "right") return [{ name: "unit", state: "right", text: word("unit-right") }];
  const name = unitState === "wrong" && !earns ? "unit-unlike" : `unit-${unitState}`;
  return [{ name: "unit", state: "wrong", text: word(name, { unit: (earns && unitName) || entry.unit.name }) }];
}

// The name of the sentence on the digits, or "" if they are those of the table.
function digitsFault(entry, table, line, numbers, isRelative) {
  if (numbers.includes(undefined)) return "incomplete";
  if (table.forms.some((places) => places.every((place, rank) => place === numbers[rank].place))) return "";
  const [value, spread] = numbers;
  if (!spread) return !value.size || entry.digits.includes(value.count) ? "" : "count";
  if (!entry.digits.includes(spread.count)) return "uncertainty-count";
  return value.place === (isRelative ? line.ranges[0].key[1] : spread.place) ? "" : "place";
}

function* columnFindings(entry, reading) {
  for (const way of tablesFor(entry, reading.unit)) {
    const rows = reading.values.map((number) => endings(number, way.power)[0]);
    for (const line of way.table.right) yield columnFinding(entry, way, line, rows);
  }
}

function columnFinding(entry, way, line, rows) {
  const standings = rows.map((row, rank) => {
    const range = line.ranges[rank];
    const { state } = standing(range, row);
    return state === "right" && row.place > range.key[1] && !isWithin(range.ends, row) ? "near" : state;
  });
  const ranks = (state) => standings.flatMap((own, rank) => (own === state ? [rank] : []));
  const listed = (state) =>
    ranks(state)
      .map((rank) => rank + 1)
      .join(", ");
  const [wrong, near] = [ranks("wrong"), ranks("near")];
  const earns = wrong.length < rows.length;
  const counts = { right: rows.length - wrong.length, wanted: rows.length, rows: listed("wrong") };
  const text = word(!wrong.length ? "column-right" : earns ? "column-rows" : "column-wrong", counts);
  const aspects = [{ name: "value", state: wrong.length ? "wrong" : "right", text }, ...unitAspect(entry, way, earns)];
  if (near.length) {
    aspects.push({
      name: "digits",
      state: "wrong",
      text: word("column-digits", { rows: listed("near"), digits: entry.digitsAsked }),
    });
  }
  const gives = (one) => rows.every((row, rank) => isIn(one.ranges[rank], row));
  const isExact = (one) => rows.every((row, rank) => one.ranges[rank].key[0] === row.size);
  const mistake = wrong.length ? (way.table.wrong.find(isExact) ?? way.table.wrong.find(gives)) : undefined;
  const notes = mistake ? [...(isExact(mistake) ? mistake.diagnosis : mistake.suggestion)] : [];
  return {
    state: aspects.every(isRight) ? "right" : earns ? "partial" : "wrong",
    aspects,
    notes,
    isSure: true,
    rightRows: counts.right,
  };
}
