// Reading a unit. What each word stands for comes from the marker's own list.

let unitWords = new Map();

const UNIT_WORD = /^(°?\p{L}+(?:_\p{L}+)*|[°%‰]|''?)/u;
const UNIT_POWER = /^(?: ?\^ ?([-+]?\d{1,2}(?:[.,]5)?)| ?(-[1-9])|([1-4]))(?![.,]?\d)/;
const MOST_UNIT_WORDS = 8;

function sameDimension(one, other) {
  const names = Object.keys({ ...one.powers, ...other.powers });
  return names.every((name) => Math.abs((one.powers[name] || 0) - (other.powers[name] || 0)) < 1e-9);
}

// How many powers of ten one size is above the other, or null if that is no whole number.
function decadesBetween(scale, other) {
  const power = Math.log10(scale / other);
  return Math.abs(power - Math.round(power)) < 1e-9 ? Math.round(power) : null;
}

// The unit that a text most likely names, where `wanted` is asked for. Null if it cannot be read.
// It `isLoose` if it has that dimension only once a slash is taken to divide all that follows, as in J/kg.K.
function readUnit(text, wanted) {
  const spelling = text
    .replace(/^(?:en|in) |^[*.] ?|^1 ?(?=\/)/, "")
    .replace(/(?:\bdeg(?:r[ée]e?s?)?|°) ?c(?:elsius)?\b/i, "°C")
    .replace(/(?:\bdeg(?:r[ée]e?s?)?|°) ?k(?:elvins?)?\b/i, "K")
    .replace(/\b(?:pour|per) cents?\b/i, "%")
    .replace(/\b(?:par|per)\b/g, "/");
  const words = splitUnit(spelling.trim());
  if (!words?.length || words.length > MOST_UNIT_WORDS) return null;
  const meanings = words.map(({ word }) => meaningOf(word));
  if (meanings.includes(undefined)) return null;
  const choices = meanings.map(({ plain, loose }) => [...(plain ? [[plain]] : []), ...loose]);
  const picks = choices.reduce((before, own) => before.flatMap((start) => own.map((one) => [...start, one])), [[]]);
  for (const pick of picks) {
    const [late, typed] = ["latePower", "power"].map((power) => multiplied(words, pick, power));
    if (sameDimension(late, wanted)) return { ...late, isLoose: !sameDimension(typed, wanted) };
    if (sameDimension(typed, wanted)) return typed;
  }
  // A unit is called wrong only if it is plainly made of symbols: "a" or "an" may well be prose.
  const isPlain = meanings.every(({ plain }) => plain) && !/\p{L} \p{L}+(?: |$)/u.test(spelling);
  return isPlain ? multiplied(words, picks[0], "latePower") : null;
}

function meaningOf(word) {
  const name = word.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const [exact, ...others] = [word, name, name.replace(/s$/, "")].map((one) => unitWords.get(one));
  // Only a name may change its case or take a plural: Mm is not mm.
  return exact ?? (name.length > 3 ? others.find((one) => one?.plain) : undefined);
}

// Each word with its own exponent, and the power that brackets and slashes give it.
function splitUnit(text) {
  let rest = text;
  const take = (pattern) => {
    const found = pattern.exec(rest);
    if (found) rest = rest.slice(found[0].length);
    return found;
  };
  const exponent = () => {
    const found = take(/^ ?\^ ?\( ?([-+]?\d{1,2}(?:[.,]5)?) ?\)/) ?? take(UNIT_POWER);
    return found ? Number(found.slice(1).find(Boolean).replace(",", ".")) : 1;
  };
  const raised = (word, power, latePower) => ({
    ...word,
    power: word.power * power,
    latePower: word.latePower * latePower,
  });

  function factor() {
    const word = take(UNIT_WORD);
    if (word) return [{ word: word[0], exponent: exponent(), power: 1, latePower: 1 }];
    const inner = take(/^\( ?/) && product();
    if (!inner?.length || !take(/^ ?\)/)) return null;
    const power = exponent();
    return inner.map((one) => raised(one, power, power));
  }

  function product() {
    const words = [];
    let isBelow = false;
    while (rest.trim() && !/^ ?\)/.test(rest)) {
      const divides = take(/^ ?([/*.]?) ?/)[1] === "/";
      const own = factor();
      if (!own) return null;
      isBelow = divides || (isBelow && own[0].exponent > 0);
      words.push(...own.map((word) => raised(word, divides ? -1 : 1, isBelow ? -1 : 1)));
    }
    return words;
  }

  const words = product();
  return rest.trim() ? null : words;
}

// In ms-1, read as two symbols, the exponent is the last one's.
function multiplied(words, pick, power) {
  const factors = pick.flatMap((units, index) =>
    units.map((unit, rank) => [unit, words[index][power] * (rank === units.length - 1 ? words[index].exponent : 1)]),
  );
  const isAlone = factors.length === 1 && factors[0][1] === 1;
  const found = { scale: 1, zero: isAlone ? factors[0][0].zero : 0, powers: {}, isBase: true };
  for (const [unit, exponent] of factors) {
    found.scale *= unit.scale ** exponent;
    found.isBase &&= unit.isBase;
    for (const [name, own] of Object.entries(unit.powers))
      found.powers[name] = (found.powers[name] || 0) + own * exponent;
  }
  return found;
}
