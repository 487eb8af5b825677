import os

import pytest

from tests.browser import chromium

# Tests read the terminal in English, whatever this computer's language. The commands that they start inherit it.
os.environ["EXOGEN_LANG"] = "en"

browser = pytest.fixture(chromium, scope="module", name="browser")
