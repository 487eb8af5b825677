import pytest

import exogen


def test_giving_up_is_blank_and_a_row_in_the_wrong_columns_is_refused(tmp_path):
    folder, paper = tmp_path / "tp", tmp_path / "paper.csv"
    exogen.init(folder, exercises=["conductivity"], count=1)
    exogen.generate(folder, pdf=False)
    paper.write_text("élève;question;réponse\ns001;conductivity.s;je ne sais pas\n", encoding="utf-8")
    assert exogen.grade(folder, [paper]).results.students["s001"].questions["conductivity.s"].status == "blank"
    with (folder / "results" / "review.csv").open("a", encoding="utf-8") as review:
        review.write("s001;Q1.3;1\n")
    with pytest.raises(exogen.ExogenError, match="line 2: This added row has neither points nor a comment"):
        exogen.grade(folder)
