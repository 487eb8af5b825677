import pytest

from grader.notation import Unreadable, read_choice

GLASS = {"pipette": "la pipette graduée", "flask": "la fiole jaugée", "cylinder": "l'éprouvette graduée"}
ENGLISH = {"pipette": "the pipette", "flask": "the volumetric flask"}
GROUPS = {str(number): f"Groupe {number}" for number in range(1, 11)}
AGREE = {"yes": "oui, compatibles", "no": "non, incompatibles"}
AGREE_EN = {"yes": "yes, compatible", "no": "no, not compatible"}
BIAS = {"yes": "oui, biaisée", "no": "non, pas de biais"}
BIAS_EN = {"yes": "yes, biased", "no": "no, there is no bias"}
FORMULAS = {"half": "$u = a/2$", "rect": r"$u = \frac{a}{\sqrt{3}}$", "full": "u = 2a/√3"}
CHANGE = {"half": "elle est divisée par 2", "root": "elle est divisée par √2", "same": "elle ne change pas"}
METHODS = {"second": "méthode B", "first": "méthode A"}
SYMBOLS = {"current": "l'intensité I", "capacity": "la capacité C", "voltage": "la tension U"}

READ = [
    (
        {str(rank): f"numéro {rank}" for rank in range(1, 11)},
        "2",
        ["groupe 2", "le groupe n°2", "le 2e groupe", "G2", "value 2"],
    ),
    (CHANGE, "half", ["divisée par deux", "a) divisée par deux"]),
    ({"four": "divided by four", "two": "divided by two"}, "two", ["divided by 2", "b) divided by 2"]),
    (
        GLASS,
        "flask",
        ["b", "B", "B)", "(b)", "b.", "réponse b", "Reponse : B", "la b", "c'est la b", "flask"],
    ),
    (GLASS, "flask", ["b) la fiole", "b fiole", "b - la fiole jaugée", "b car elle est jaugée", "fiole (b)"]),
    (GLASS, "flask", ["fiole", "la fiole jaugée", "LA FIOLE JAUGEE.", "C'est la fiole", "je pense la fiole"]),
    (GLASS, "flask", ["la fiole car la pipette est moins précise", "u est plus faible, donc la fiole"]),
    (GLASS, "pipette", ["a", "a) pipette", "a pipette", "pipettes", "a) la pipette graduée", "a) graduée"]),
    (GLASS, "cylinder", ["c", "eprouvette", "l’éprouvette"]),
    (ENGLISH, "flask", ["a flask", "A volumetric flask", "I think it's the flask", "answer b"]),
    (
        GROUPS,
        "9",
        ["9", "groupe 9", "le 9e", "n°9", "Groupe n° 9", "le 9ème groupe", "group 9", "i", "groupe9"],
    ),
    (GROUPS, "1", ["1", "le 1er", "Groupe 1", "a"]),
    (GROUPS, "10", ["10", "#10", "le groupe 10"]),
    (AGREE, "yes", ["oui", "Yes", "a", "compatibles", "Compatible", "oui car z < 2", "a) oui", "OUI !"]),
    (
        AGREE,
        "yes",
        ["z = 1,2 < 2 donc compatibles", "les deux valeurs sont compatibles", "oui, très proches"],
    ),
    (
        AGREE,
        "yes",
        ["oui car il n'y a pas d'écart", "a car z < 2", "compatibles (z = 0,8)", "oui compatibles"],
    ),
    (
        AGREE,
        "no",
        ["non", "no", "b", "pas compatibles", "not compatible", "incompatibles", "non compatibles"],
    ),
    (
        AGREE,
        "no",
        ["elles ne sont pas compatibles", "non, pas compatibles", "non car z > 2", "non-compatible"],
    ),
    (AGREE, "no", ["non incompatibles", "b) non", "pas du tout compatibles", "non elles sont incompatibles"]),
    (AGREE_EN, "no", ["incompatible", "they aren't compatible", "No, they are not", "no because z > 2"]),
    (AGREE_EN, "yes", ["they are compatible", "yes, they are"]),
    (BIAS, "yes", ["biaisée", "biaise", "il y a un biais", "a un biais", "la méthode a un biais", "biased"]),
    (BIAS, "no", ["non biaisé", "pas de biais", "sans biais", "aucun biais", "il n'y a pas de biais", "non"]),
    (BIAS_EN, "no", ["unbiased", "no bias", "not biased", "no significant bias", "it isn't biased"]),
    (BIAS_EN, "yes", ["a bias", "there is a bias"]),
    (FORMULAS, "rect", ["b", "u = a/√3", "a/sqrt(3)", "a / √3", "u=a/racine(3)", "b) a/√3"]),
    (FORMULAS, "full", ["2a/√3", "2*a/sqrt(3)"]),
    (FORMULAS, "half", ["a", "a/2", "a / 2"]),
    (CHANGE, "half", ["divisée par 2"]),
    (CHANGE, "root", ["divisee par sqrt(2)", "√2"]),
    (CHANGE, "same", ["ne change pas", "elle ne change pas", "c) ne change pas"]),
    (METHODS, "first", ["méthode A", "la methode a", "b)", "b) méthode A"]),
    (SYMBOLS, "voltage", ["c", "U", "tension"]),
]
REFUSED = [
    (GLASS, ["", "d", "2", "graduée", "a ou b", "a, b", "a et c", "b) la pipette", "a fiole", "la burette"]),
    (GLASS, ["pas la fiole", "fiole ou pipette", "tout sauf la fiole", "pas b", "la fiole est pire", "la"]),
    (GLASS, ["b) pas la fiole", "b ou la pipette", "je ne sais pas", "a) b)", "a b"]),
    (ENGLISH, ["not the flask", "a) the flask", "anything but the flask"]),
    (GROUPS, ["11", "groupe", "9 et 10", "pas le 9", "1,5", "9-10"]),
    (AGREE, ["oui et non", "oui, incompatibles", "non, compatibles", "a) non", "b) oui", "a non", "z < 2"]),
    (AGREE, ["peu compatibles", "pas incompatibles", "oui si z < 2", "compatibles ou pas", "je ne sais pas"]),
    (AGREE, ["oui car incompatibles", "b car compatibles", "pas oui", "non significatif", "compatibles pas"]),
    (AGREE_EN, ["no idea", "no difference", "hardly compatible", "yes, not compatible", "yes/no"]),
    (BIAS, ["oui, pas de biais", "non, biaisée", "la méthode", "a) pas de biais"]),
    (FORMULAS, ["u", "a/√2", "3", "a/3"]),
    (CHANGE, ["divisée", "divisée par 4", "elle change", "pas divisée par 2"]),
    (METHODS, ["A", "b", "méthode"]),
    (SYMBOLS, ["C"]),
]


@pytest.mark.parametrize(
    ("text", "options", "key"), [(text, options, key) for options, key, texts in READ for text in texts]
)
def test_a_choice_is_read(text, options, key):
    assert read_choice(text, options) == key


@pytest.mark.parametrize(("text", "options"), [(text, options) for options, texts in REFUSED for text in texts])
def test_a_doubt_is_never_settled_by_a_guess(text, options):
    with pytest.raises(Unreadable):
        read_choice(text, options)


@pytest.mark.parametrize("options", [GLASS, GROUPS, AGREE, AGREE_EN, BIAS, BIAS_EN, FORMULAS, CHANGE, SYMBOLS])
def test_each_option_reads_back_as_printed(options):
    for letter, (key, label) in zip("abcdefghij", options.items(), strict=False):
        assert {read_choice(text, options) for text in (letter, label, f"{letter}) {label}")} == {key}
