import shutil

import pytest


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("Chromium is not on the PATH")
    api = pytest.importorskip("playwright.sync_api")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser):
    """Opens a file. The test fails if the page asks for anything, reports an error or opens a dialog."""
    pages, troubles = [], []

    def open_page(path, anchor="", size=(1280, 720), ready="body[data-ready]"):
        page = browser.new_page(viewport={"width": size[0], "height": size[1]})
        page.on(
            "request", lambda request: request.url.startswith((path.as_uri(), "data:")) or troubles.append(request.url)
        )
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda what: troubles.append(str(what)))
        page.goto(path.as_uri() + anchor)
        page.wait_for_selector(ready)
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert troubles == []
