import pytest

from exogen.assignment.students import Student, numbered_students
from exogen.messages import Explained
from grader.submissions import Match, Matcher, Refused, Sender, Submission

CLASS = {
    Student("zoe", "DE LA RUE Zoé", email="z.delarue@example.org", platform_id="101"): "A3A-AAAA",
    Student("leo-martin", "Léo Martin", platform_id="102"): "C3C-CCCC",
    Student("leo-martin-2", "Léo Martin", platform_id="103"): "D3D-DDDD",
    Student("awa", "Awa N'Diaye", team="Binôme 1"): "E3E-EEEE",
    Student("julie", "Julie Lambert", team="Binôme 1"): "E3E-EEEE",
    Student("007", "李 明"): "F3F-FFFF",
}
ZOE, LEO, LEO_2, PAIR = "A3A-AAAA", "C3C-CCCC", "D3D-DDDD", "E3E-EEEE"
MATCHER = Matcher(list(CLASS), {student.id: code for student, code in CLASS.items()})


def sent(name, number="", code="", platform="moodle"):
    sender = Sender(platform=platform, name=name, number=number)
    return Submission(file="awa.ipynb", digest="", sender=sender, code=code)


def plain(file, code="", *others):
    return Submission(file=file, digest="", code=code, other_codes=list(others))


def paper(student):
    return Submission(file="zoe.csv", digest="", student=student)


@pytest.mark.parametrize(
    ("item", "match"),
    [
        (sent("Zoé de la Rue", "101", ZOE), Match(("zoe",))),
        (sent("Zoé de la Rue", "999"), Match(("zoe",))),
        (sent("Zoé de la Rue", "101", LEO), Match(("zoe",), conflict="leo-martin")),
        (sent("Zoé de la Rue", "101", "XXX-XXXX"), Match(("zoe",), unknown_code="XXX-XXXX")),
        (sent("Zoé de la Rue", "102"), Match(("zoe",))),
        (sent("delaruezoé", platform="canvas"), Match(("zoe",))),
        (sent("ndiaye awa", platform="capytale", code=PAIR), Match(("awa", "julie"))),
        (sent("明 李"), Match(("007",))),
        (sent("Léo Martin", "103", LEO), Match(("leo-martin-2",), conflict="leo-martin")),
        (sent("martin leo", code=LEO_2), Match(("leo-martin-2",))),
        (sent("Participant", "103"), Match(("leo-martin-2",))),
        (sent("", code=ZOE, platform="canvas"), Match(("zoe",))),
        (sent("Binôme 1", "101"), Match(("awa", "julie"))),
        (sent("Zoé Anne de la Rue", "101"), Match(("zoe",))),
        (sent("Julie Lambert-Roux", code=PAIR), Match(("awa", "julie"))),
        (sent("Julie Lanbert", code=PAIR), Match(("awa", "julie"))),
        (sent("lambertjulieanne", code=PAIR), Match(("awa", "julie"))),
        (plain("TP (1).ipynb", ZOE), Match(("zoe",))),
        (plain("zoe tp.ipynb", LEO), Match(("leo-martin",))),
        (plain("Copie de Zoe (1).ipynb.json", LEO), Match(("zoe",), conflict="leo-martin")),
        (plain("usb/Rue_Zoé_de_la.ipynb"), Match(("zoe",))),
        (plain("usb/Zoé de la Rue.zip/tp.ipynb"), Match(("zoe",))),
        (plain("zoe/awa.ipynb"), Match(("awa", "julie"))),
        (plain("Z.Delarue@example.org.ipynb"), Match(("zoe",))),
        (plain("z.delarue@example.org.ipynb", LEO), Match(("leo-martin",))),
        (plain("leo-martin.ipynb", LEO_2), Match(("leo-martin-2",))),
        (plain("leo-martin.ipynb"), Match(("leo-martin",))),
        (plain("zoe.ipynb", ZOE, LEO), Match(("zoe",), conflict="leo-martin")),
        (Refused("usb/zoe.pdf", Explained("submissions.pdf")), Match(("zoe",))),
        (
            Refused("x.pdf", Explained("submissions.pdf"), sent("Léo Martin", "102").sender),
            Match(("leo-martin",)),
        ),
        (paper("leo-martin"), Match(("leo-martin",))),
        (paper("lambert julie"), Match(("awa", "julie"))),
        (paper("binome 1"), Match(("awa", "julie"))),
        (paper("d3d dddd"), Match(("leo-martin-2",))),
        (paper("7"), Match(("007",))),
    ],
)
def test_matched(item, match):
    assert MATCHER.match(item) == match


@pytest.mark.parametrize(
    ("item", "reason", "words"),
    [
        (sent("Léo Martin"), "namesakes", "Léo Martin (leo-martin-2)"),
        (sent("Léo Martin", code=ZOE), "namesakes", "Léo Martin (leo-martin)"),
        (sent("Groupe B", "101"), "stranger", "Groupe B"),
        (sent("Hugo Petit", code=ZOE), "stranger_with_code", "DE LA RUE Zoé (zoe)"),
        (sent("Léa Martin", code=LEO), "stranger_with_code", "Léa Martin"),
        (sent("Julien Lambert", code=PAIR), "stranger_with_code", "Julie Lambert"),
        (sent("lambertjulien", code=PAIR), "stranger_with_code", "Julie Lambert"),
        (plain("Martin Léo.ipynb"), "namesakes", "leo-martin-2"),
        (plain("tp.ipynb"), "no_code", "review.csv"),
        (plain("007/tp.ipynb"), "no_code", "review.csv"),
        (plain("tp.ipynb", "XXX-XXXX"), "unknown_code", "XXX-XXXX"),
        (plain("tp.ipynb", ZOE, LEO), "two_codes", "Léo Martin"),
        (paper("Léo Martin"), "namesakes", "leo-martin-2"),
        (paper("Lambert"), "paper_stranger", "Lambert"),
    ],
)
def test_unmatched(item, reason, words):
    with pytest.raises(Explained) as caught:
        MATCHER.match(item)
    assert caught.value.key == f"submissions.{reason}"
    assert words in caught.value.reason("fr")
    assert words in caught.value.reason("en")


@pytest.mark.parametrize("lang", ["fr", "en"])
def test_in_a_class_without_names_the_code_decides(lang):
    matcher = Matcher(numbered_students(2, lang), {"s001": ZOE, "s002": LEO})
    assert matcher.match(sent("Hugo Petit", "5", LEO)) == Match(("s002",))
