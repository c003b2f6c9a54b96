"""Each deck in Chromium at 1280×720, with every outside request blocked."""

import pytest
from playwright.sync_api import expect

from tests.browser.pages import RAW_TEX, assert_responds, offline_page
from tools import slides
from tools.catalogue import recipes
from tools.paths import BOOK, chapters

# What sticks out of the window, or of the slide's space under its heading.
OVERFLOWING = """() => {
  const content = Reveal.getCurrentSlide().querySelector('.content');
  const room = content.getBoundingClientRect();
  const parts = content.querySelectorAll('p, pre, img, table, mjx-math, .sib, .sib-panel');
  const found = [...parts].filter((part) => {
    const box = part.getBoundingClientRect();
    return box.left < room.left - 2 || box.right > room.right + 2
      || box.top < room.top - 2 || box.bottom > room.bottom + 2
      || (part.tagName === 'PRE' && part.scrollWidth > part.clientWidth + 2);
  }).map((part) => part.outerHTML.slice(0, 80));
  if (room.right > innerWidth || room.bottom > innerHeight) found.push('the slide itself');
  return found;
}"""


@pytest.fixture(scope="module")
def folder(browser, tmp_path_factory):
    return slides.build(tmp_path_factory.mktemp("decks") / "slides").parent


@pytest.mark.parametrize("chapter", chapters())
def test_deck(browser, folder, chapter):
    with offline_page(browser, folder.as_uri(), viewport={"width": 1280, "height": 720}) as page:
        page.goto((folder / f"{chapter}.html").as_uri())
        page.wait_for_selector("body[data-ready]", state="attached")
        assert page.locator(".slides").evaluate(RAW_TEX) == []
        lecture = (BOOK / f"{chapter}.md").read_text(encoding="utf-8").split("\n## Exercises\n")[0]
        assert page.locator("section.statement").count() == lecture.count("\n> **")
        assert page.locator("section.statement .fragment").count() == lecture.count("\n**Idea.**")
        assert page.locator("section.lab").count() >= sum(
            name[2:4] == chapter[:2] for name in recipes()
        )
        for i in range(page.evaluate("Reveal.getTotalSlides()")):
            page.evaluate("(i) => { Reveal.slide(i, 0, -1); return document.fonts.ready; }", i)
            assert page.evaluate(OVERFLOWING) == [], f"slide {i + 1}"
            if (slide := page.locator("section.present.lab")).count():
                answer = slide.get_by_text("What you saw.")
                expect(answer).to_be_hidden()
                assert_responds(slide.locator(".sib-lab"))
                page.wait_for_function("document.activeElement === document.body")
                page.keyboard.press("Space")
                expect(answer).to_be_visible()
