import re

import pytest
from pypdf import PdfReader

from tools import chromium, pdf
from tools.catalogue import recipes
from tools.execute import all_executed
from tools.paths import BOOK, chapters


def squeezed(text):
    return re.sub(r"\s", "", text).replace("ﬁ", "fi").replace("ﬂ", "fl").replace("ﬀ", "ff")


def test_the_whole_course_is_printed(needs_chromium, tmp_path):
    pages = [
        squeezed(page.extract_text())
        for page in PdfReader(pdf.build(tmp_path / "course.pdf")).pages
    ]
    whole, contents = "".join(pages), "".join(pages[1:3])
    for chapter in chapters():
        text = (BOOK / f"{chapter}.md").read_text(encoding="utf-8")
        title = squeezed(re.search(r"^# (.*)", text, re.M)[1])
        listed = int(re.search(re.escape(title) + r"(\d+)", contents)[1])
        assert pages[listed - 1].startswith(title)
        for exercise in re.findall(r"### (Exercise \S+)", text):
            assert whole.count(squeezed(exercise) + ".") >= 2  # its hint and its solution
    assert not re.search(r"\\\(|\\\[|\\frac|<details>", whole)


def test_every_lab_becomes_a_still():
    body = pdf._body(all_executed())
    assert body.count("<figcaption>") >= len(recipes()) and "<form" not in body


def test_says_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setenv(chromium.SETTING, str(tmp_path / "absent"))
    with pytest.raises(SystemExit, match="apt-get install chromium"):
        pdf.build(tmp_path / "course.pdf")
