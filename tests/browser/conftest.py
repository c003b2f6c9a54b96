import os

import pytest

from tools.chromium import MISSING, chromium, find_chromium


@pytest.fixture(scope="module")
def needs_chromium():
    if find_chromium() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(MISSING)


@pytest.fixture(scope="module")
def browser(needs_chromium):
    with chromium() as started:
        yield started
