import pytest

from tests.browser import PHONE


@pytest.fixture
def phone(browser):
    """Opens a file in a new tab, with no network. Checks afterwards that no script failed or asked for anything."""
    context, errors, requests = browser.new_context(**PHONE, offline=True), [], []
    context.on("weberror", lambda error: errors.append(error.error))
    context.on("request", lambda request: requests.append(request.url))

    def open_tab(file):
        page = context.new_page()
        page.goto(file.as_uri())
        return page

    yield open_tab
    context.close()
    assert errors == []
    assert [url for url in requests if not url.startswith(("blob:", "data:")) and not url.endswith(".html")] == []
