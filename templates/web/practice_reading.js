// Reading a number, a result or a column. It knows the usual spellings only, and gives no reading for any other.
//
// A number is { figures, exponent, zeros }: 9.940 is "9940" and -3. `zeros` counts those that end a whole number,
// and may or may not be significant. A reading is { value, uncertainty, percent, unit, isSure }. One that is not sure
// leaves some of the text out, so it may show that an answer is right, and never that it is wrong.

const LONGEST_ANSWER = 500;
const LONGEST_COLUMN = 10000;
// The dot of 7.10^-3 multiplies.
const NUMERAL = String.raw`[-+]? ?(?:(?:\d{1,3}(?: \d{3})+(?!\d)|\d+)(?:[.,](?!10 ?(?:\^|-\d))\d+)?|[.,]\d+)`;
const POWER = String.raw`(?: ?[*.xX] ?10 ?(?:\^ ?\(? ?[-+]? ?\d{1,3}(?: ?\))?|-\d{1,2})| 10(?:\^ ?[-+]?\d{1,3}|-\d{1,2})| ?[eE][-+]?\d{1,3})(?![.,]?\d)`;
const TERM = new RegExp(`^(${NUMERAL})(?:\\((\\d+)\\))?(${POWER})? ?(.*)$`);
const ENDING = new RegExp(`^(${POWER})? ?(.*)$`);
const ANGLE = /^(-?) ?(\d+) ?° ?(\d+(?:[.,]\d+)?) ?'(?: ?(\d+(?:[.,]\d+)?) ?'')?$/;
const FREE_DIGIT = /(?:^|[^\p{L}\d_])\d/u;
const DOUBT = /[<>≤≥≠?]|\b(?:pas|non|not|no|ou|or|moins|plus|less|more|under|over|below|above|sous|inf\S+|sup\S+)\b/i;

function plainSigns(text) {
  return text
    .replace(/\^?([⁺⁻-]?[⁰¹²³⁴-⁹]+)/g, "^$1 ")
    .replace(/[″”"]|[′’]{2}/g, "''")
    .replace(/[′’´]/g, "'")
    .replace(/[º˚]/g, "°")
    .normalize("NFKC")
    .replace(/[\p{Cf}$`]/gu, "")
    .replace(/[−–—‐‑]/g, "-")
    .replace(/[×·⋅∙•]|\\times|\\cdot/g, "*")
    .replace(/\*\*|ˆ/g, "^")
    .replace(/\^\{([^{}]*)\}/g, "^($1)")
    .replace(/\+ ?\/? ?-|\+ ou -|\\pm|plus (?:ou moins|or minus)/g, "±")
    .replace(/\s+/g, " ")
    .replace(/[ .!;,]+$/, "")
    .trim();
}

// Every fair reading, the likeliest first.
function readAnswer(typed, wanted) {
  if (typed.length > LONGEST_ANSWER) return [];
  const text = plainSigns(typed)
    .replace(/,? \(?(?:(?:à |at |\()9[59] ?%|k ?= ?\d(?:[.,]\d+)?)\)?$/, "")
    .replace(/(\d) ?(?:c\.? ?s|s\.? ?f|chiffres?(?: significatifs?)?|significant (?:figures?|digits?))$/i, "$1");
  const stated = /^(.+?) ?(?:;|, | et | and | avec | with ) ?[uU](?:\([^()]*\))? ?[=≈] ?(.+)$/.exec(text);
  if (stated) return unsure(inSentence(`${stated[1]} ± ${stated[2]}`, wanted));
  const whole = inSentence(text, wanted);
  const remark = /^(.*?)(?:(?:, | \(| (?:car|because|donc|so) )\p{L}{2}| ?[<>] ?[123]$)(.*)$/u.exec(text);
  return whole.length || !remark || /\b(?:ou|or|non|no)\b/.test(remark[2])
    ? whole
    : unsure(inSentence(remark[1], wanted));
}

function unsure(readings) {
  return readings.map((reading) => ({ ...reading, isSure: false }));
}

// Takes off what leads to the number: "V =", "On trouve", or a calculation.
function inSentence(text, wanted) {
  const [, label = "", last] = /^(.*[=≈:])? ?(.*)$/.exec(text);
  const [, words = "", body] = /^((?:[\p{L}'][\p{L}'-]* )+(?=[-+([± ]*[.,]?\d))?(.*)$/u.exec(last);
  const lead = `${label} ${words}`.trim();
  if (DOUBT.test(lead)) return [];
  // A longer lead may hold the unit, as "V (mL) =" does.
  const mayHoldUnit = /[ /[%]/.test(lead.replace(/ ?[=≈:]$/, ""));
  return readBody(body, wanted).flatMap((reading) => {
    const isSure = reading.isSure && !FREE_DIGIT.test(lead) && !(mayHoldUnit && !reading.unit && wanted.name);
    const isMargin = /^[uU] ?\(/.test(label) && !reading.uncertainty && !reading.percent;
    return [{ ...reading, isSure }, ...(isMargin ? [{ uncertainty: reading.value, unit: reading.unit, isSure }] : [])];
  });
}

function readBody(text, wanted) {
  const interval = /^\[ ?([^;]+?) ?; ?([^;]+?) ?\](.*)$/.exec(text);
  if (interval) return unsure(readPair(interval[1], interval[2], interval[3], wanted).flatMap(fromBounds));
  const bracketed = /^\( ?((?:[^()]|\([^()]*\))+?) ?\)(?! ?±)(.*)$/.exec(text);
  const [inner, ending] = bracketed ? bracketed.slice(1) : [text, ""];
  const [first, second, ...more] = inner.split(/ ?± ?/);
  if (more.length || /^-/.test(second ?? "")) return [];
  if (second !== undefined && first) return readPair(first, second, ending, wanted);
  const term = readTerm(second ?? first);
  const outer = readEnding(ending);
  if (!term || (term.unit && outer.unit)) return [];
  const unit = unitOf(term.unit || outer.unit, wanted);
  if (unit === null) return [];
  return term.numbers.map((written) => {
    const number = shifted(written, (term.power ?? 0) + outer.power);
    if (!first) return { uncertainty: number, unit, isSure: true };
    const uncertainty = term.concise && { figures: term.concise, exponent: number.exponent, zeros: 0 };
    return { value: number, uncertainty, unit, isSure: true };
  });
}

function readPair(firstText, secondText, ending, wanted) {
  const [first, second, outer] = [readTerm(firstText), readTerm(secondText), readEnding(ending)];
  if (!first || !second || first.concise || second.concise || (first.unit && outer.unit)) return [];
  if (second.unit.startsWith("% ")) return [];
  const own = first.unit || outer.unit;
  const isRelative = second.unit === "%" && (own ? own !== "%" : wanted.name !== "%");
  const unit = unitOf(own || (isRelative ? "" : second.unit), wanted);
  const other = own && second.unit && !isRelative ? readUnit(second.unit, wanted) : unit;
  if (unit === null || other === null || (unit && !sameDimension(unit, other))) return [];
  const readings = [];
  for (const [rank, one] of first.numbers.entries()) {
    const two = second.numbers[rank] ?? second.numbers[0];
    const margin = shifted(two, second.power ?? 0);
    // In 1.655 ± 0.021e-19 the power is that of both numbers, and in 3.432 ± 2e-3 it is not.
    const isShared = first.power === undefined && second.power && !first.unit && one.exponent !== margin.exponent;
    for (const power of isShared ? [second.power, 0] : [first.power ?? 0]) {
      const value = shifted(one, power + outer.power);
      const uncertainty = converted(shifted(margin, outer.power), other, unit);
      if (isRelative) readings.push({ value, percent: margin, unit, isSure: false });
      else
        readings.push({ value, uncertainty, unit, isSure: !unit || decadesBetween(other.scale, unit.scale) !== null });
    }
  }
  return readings;
}

function unitOf(text, wanted) {
  return text ? readUnit(text, wanted) : undefined;
}

function readTerm(text) {
  const angle = ANGLE.exec(text);
  if (angle) return readAngle(angle);
  const found = TERM.exec(text.replace(/^(-?) ?10 ?\^/, (_, sign) => `${sign}1*10^`));
  if (!found || found[1].length > 40) return null;
  const [, numeral, concise, power, unit] = found;
  // 1,400 is likelier 1.400 than 1400.
  const isGrouped = /^[-+]?[1-9]\d{0,2},\d{3}$/.test(numeral) && !power;
  const numbers = [numeral, ...(isGrouped ? [numeral.replace(",", "")] : [])].map(numberOf);
  return { numbers, concise, power: power && exponentOf(power), unit };
}

function readAngle([, sign, ...fields]) {
  const written = fields.filter(Boolean).map((field) => field.replace(",", "."));
  if (written.slice(1).some((field) => field >= 60) || written.slice(0, -1).some((field) => field.includes(".")))
    return null;
  const count = written.reduce((sum, field) => 60 * sum + Number(field), 0);
  const number = numberOf(sign + count.toFixed(written.at(-1).split(".")[1]?.length ?? 0));
  return { numbers: [{ ...number, zeros: 0 }], unit: written.length > 2 ? "''" : "'" };
}

function readEnding(text) {
  const [, power, unit] = ENDING.exec(text.replace(/^ ?10 ?\^/, "*10^"));
  return { power: power ? exponentOf(power) : 0, unit };
}

function exponentOf(power) {
  return Number(/[-+]?\d+$/.exec(power.replace(/[ ()]/g, "").replace(/^[*.xX]?10/, ""))[0]);
}

function numberOf(numeral) {
  const [whole, decimals = ""] = numeral.replace(/[ +]/g, "").split(/[.,]/);
  const zeros = decimals ? 0 : (/[1-9](0*)$/.exec(whole)?.[1].length ?? 0);
  return { figures: whole + decimals, exponent: -decimals.length, zeros };
}

function shifted(number, power) {
  return number && { ...number, exponent: number.exponent + power };
}

// Through its decimal spelling, so that it equals the same number in the table.
function sizeOf(number) {
  return Number(`${number.figures}e${number.exponent}`);
}

// An uncertainty in the unit of its value, with as many figures.
function converted(number, from, to) {
  const power = from ? decadesBetween(from.scale, to.scale) : 0;
  if (power !== null) return shifted(number, power);
  const count = Math.min(15, String(Math.abs(number.figures)).length);
  const [figures, exponent] = ((sizeOf(number) * from.scale) / to.scale).toExponential(count - 1).split("e");
  return shifted(numberOf(figures), Number(exponent));
}

// The middle of an interval may fall between two last digits: then either is meant.
function fromBounds({ value: low, uncertainty: high, unit }) {
  if (!high || low.exponent !== high.exponent || sizeOf(low) >= sizeOf(high)) return [];
  const [middles, halves] = [1, -1].map((side) => {
    const half = (Number(high.figures) + side * low.figures) / 2;
    const zeros = Math.min(low.zeros, high.zeros);
    return [...new Set([Math.floor(half), Math.ceil(half)])].map((one) => ({ ...low, figures: String(one), zeros }));
  });
  return middles.flatMap((value) => halves.map((uncertainty) => ({ value, uncertainty, unit })));
}

// The ways to cut a list into numbers, each with the unit that they share.
function readColumn(typed, wanted) {
  if (typed.length > LONGEST_COLUMN) return [];
  const text = plainSigns(typed).replace(/^[^ =:;/]+ ?[=:] ?/, "");
  const [, body, ending = ""] = /^\[ ?(.*?) ?\](.*)$/.exec(text) ?? [text, text];
  const outer = readEnding(ending);
  return [/ ?; ?/, /, /, / (?=[-+]?\d)/, /,/].flatMap((separator) => {
    const terms = body.split(separator).map(readTerm);
    if (terms.some((term) => !term || term.concise)) return [];
    const names = new Set([...terms.map((term) => term.unit), outer.unit].filter(Boolean));
    const unit = unitOf([...names][0], wanted);
    if (names.size > 1 || unit === null) return [];
    const values = terms.map((term) => shifted(term.numbers[0], (term.power ?? 0) + outer.power));
    return [{ values, unit, isSure: true }];
  });
}
