"""Rounding by hand, and the many ways in which students write a number down."""

from decimal import ROUND_HALF_UP, ROUND_UP, Decimal
from random import Random

# Each unit's spellings, with the power of ten that the numbers gain.
UNITS = {
    "": [("", 0)],
    "mL": [("mL", 0), ("ml", 0), ("cm3", 0), ("cm³", 0), ("L", -3), ("µL", 3), ("cL", -1), ("m^3", -6)],
    "m/s": [("m/s", 0), ("m.s-1", 0), ("m·s⁻¹", 0), ("m s^{-1}", 0), ("ms-1", 0), ("km/s", -3), ("cm/ms", -1)],
    "mm": [("mm", 0), ("cm", -1), ("m", -3), ("µm", 3)],
    "µs": [("µs", 0), ("μs", 0), ("us", 0), ("ms", -3), ("s", -6), ("secondes", -6), ("ns", 3)],
    "kHz": [("kHz", 0), ("Hz", 3), ("s-1", 3), ("MHz", -3)],
    "µF": [("µF", 0), ("uF", 0), ("nF", 3), ("F", -6), ("µs/Ω", 0)],
    "Ω": [("Ω", 0), ("\u2126", 0), ("ohm", 0), ("Ohms", 0), ("kΩ", -3)],
}
_POWERS = ("e{}", "E{}", "×10^{}", " x 10^({})", "*10**{}", ".10^{}", r" \times 10^{{{}}}", "·10{raised}")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def at_place(number: float | Decimal, place: int, up: bool = False) -> Decimal:
    return Decimal(f"{number:.11e}").quantize(Decimal(1).scaleb(place), ROUND_UP if up else ROUND_HALF_UP)


def figures(number: float | Decimal, count: int, up: bool = False) -> Decimal:
    rounded = at_place(number, Decimal(f"{number:.11e}").adjusted() - count + 1, up)
    return at_place(rounded, rounded.adjusted() - count + 1) if rounded else rounded


def place(number: Decimal) -> int:
    return int(number.as_tuple().exponent)


def write(rng: Random, value: Decimal, spread: Decimal | None, unit: str, percent: Decimal | None = None) -> str:
    """`percent` is the same uncertainty, should the student choose to give it that way."""
    mark, sign = rng.choice(".,"), rng.choice((" ± ", "±", " +/- ", " +- ", r" \pm "))
    (name, shift), (other, other_shift) = rng.choice(UNITS[unit]), rng.choice(UNITS[unit])
    power = (value or spread or value).adjusted() + shift if rng.random() < 0.4 else 0
    tens = rng.choice(_POWERS).format(power, raised=str(power).translate(_RAISED)) if power else ""

    def text(number: Decimal, by: int = shift - power) -> str:
        return f"{number.scaleb(by):f}".replace(".", mark)

    v = text(value)
    if spread is None:
        body = f"{v}{tens} {name}"
    else:
        u = text(spread)
        forms = [
            f"({v}{sign}{u}){tens} {name}",
            f"({v}{sign}{u}){tens} {name}",
            f"{v}{tens}{sign}{u}{tens} {name}",
            f"{v}{tens} {name}{sign}{text(spread, other_shift)} {other}",
            f"x = {v}{tens} {name} ; u(x) = {u}{tens} {name}",
        ]
        if place(spread) + shift - power < 0:
            forms.append(f"{v}({spread.scaleb(-place(spread)):f}){tens} {name}")
        if place(spread) + shift <= 0:
            forms.append(f"[{text(value - spread, shift)} ; {text(value + spread, shift)}] {name}")
        if percent:
            forms.append(f"{v}{tens} {name}{sign}{text(percent, 0)} %")
        body = rng.choice(forms)
    wrappings = ("{}", "{}", "x = {}", "x ≈ {}", "Result: {}", "{}.", "${}$")
    return (body if "=" in body else rng.choice(wrappings).format(body.strip())).strip()


_AROUND_NUMBER = (
    "We find {}",
    "On trouve {}.",
    "The result is {}",
    "I get {} (rounded at the end)",
    "{}, from the table above",
    "Donc {}",
    "{} (see my calculation)",
    "After rounding: {}",
)
_AROUND_CHOICE = ("{}, I think", "{} (see the numbers above)", "I choose {}", "{} because of my results")
_AROUND_VERDICT = ("{}, given my z-score", "{} (see the numbers above)", "{} because of my results")


def in_sentence(rng: Random, answer: str, is_number: bool) -> str:
    """With words around it. An answer that has some already, or a formula, is left as it is."""
    if is_number and any(sign in answer for sign in "=≈:$"):
        return answer
    if is_number:
        return rng.choice(_AROUND_NUMBER).format(answer.rstrip("."))
    word = answer.rstrip(".)")
    if word.lower() in ("yes", "no", "oui", "non"):
        return rng.choice(_AROUND_VERDICT).format(word)
    return rng.choice(_AROUND_CHOICE).format(word) if len(word) == 1 else answer
