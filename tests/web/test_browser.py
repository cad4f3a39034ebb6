import pytest
from playwright.sync_api import expect

from riverwatch_dagster.clock import BUCKET
from riverwatch_dagster.web.app import build
from tests.support.world import OTHER, SITE, at, august
from tests.web.conftest import Site
from tests.web.test_ack import acknowledgements, flood

NAME = "<script>alert(1)</script> Creek_with_a_very_long_name_that_has_nowhere_to_break_on_a_phone"

expect.set_options(timeout=60_000)


def test_a_visitor_on_a_phone_finds_a_gauge_and_reads_its_chart(world, site, browser):
    world.configure({"site": SITE, "name": NAME, "flood_stages": {"minor": 6}}, OTHER)
    world.service.feed(SITE, at("06:00"), [5 + step / 10 for step in range(25)])
    world.backfill(august(25))
    world.poll()
    page = browser.new_page(viewport={"width": 360, "height": 740})
    complaints, requests = [], []
    for trouble in ("console", "pageerror", "dialog"):
        page.on(trouble, lambda what: complaints.append(what))
    page.on("request", lambda request: requests.append(request.url))

    def fits():
        return page.evaluate("document.documentElement.scrollWidth") <= 360

    page.goto(site.url)
    assert fits()
    page.get_by_role("searchbox").fill("creek")
    page.keyboard.press("Enter")
    expect(page.locator(".gauge")).to_have_count(1)
    page.get_by_role("link", name=NAME, exact=True).click()
    page.get_by_role("link", name="Day", exact=True).click()
    page.wait_for_url("**span=day")

    expect(page.get_by_role("heading", level=1)).to_contain_text(NAME)
    chart, line = (page.locator(part).bounding_box() for part in (".hydrograph > .axis", ".hydrograph .line"))
    assert chart["width"] > 250
    assert 0.2 < line["width"] / chart["width"] < 0.35  # Six hours of 24.
    assert fits()
    assert complaints == []
    assert all(url.startswith(site.url) for url in requests)


def test_an_open_page_refreshes_itself_and_says_when_it_cannot(world, site, browser):
    world.configure()
    world.service.feed(SITE, at("12:00"), [5, 6, 7])
    world.poll()
    page = browser.new_page()
    page.clock.install()
    page.goto(site.url)
    value, notice = page.locator(".value"), page.get_by_text("can no longer refresh itself")

    world.poll(world.now + BUCKET)
    page.clock.fast_forward("01:00")
    expect(value).to_have_text("6.00 ft")
    expect(notice).to_be_hidden()

    page.context.set_offline(True)
    world.poll(world.now + BUCKET)
    page.clock.fast_forward("01:00")
    expect(notice).to_be_visible()
    expect(value).to_have_text("6.00 ft")

    page.context.set_offline(False)
    expect(value).to_have_text("7.00 ft")
    expect(notice).to_be_hidden()

    site.stop()
    page.clock.fast_forward("10:00")
    expect(page.get_by_role("alert")).to_contain_text("What it shows is 10 min old")
    expect(notice).to_be_visible()


@pytest.fixture
def proxied(world):
    """The page under /river, as a proxy serves it. `referers` gains each one that is sent."""
    app, referers = build(lambda: world.db, lambda: world.now), []

    async def proxy(scope, receive, send):
        if scope["type"] == "http":
            referers.extend(value for name, value in scope["headers"] if name == b"referer")
            scope["path"] = scope["path"].removeprefix("/river") if scope["path"].startswith("/river/") else "/outside"
        await app(scope, receive, send)

    served = Site(proxy)
    yield f"{served.url}/river", referers
    served.stop()


@pytest.mark.parametrize("with_javascript", [True, False])
def test_one_tap_on_a_phone_acknowledges_behind_a_proxy(world, proxied, browser, with_javascript):
    url, referers = proxied
    page = browser.new_page(viewport={"width": 360, "height": 640}, java_script_enabled=with_javascript, has_touch=True)
    page.goto(flood(world, url))
    button = page.get_by_role("button")
    box = button.bounding_box()
    assert box["width"] > 300 and box["height"] >= 48 and box["y"] + box["height"] <= 640
    assert acknowledgements(world) == []

    button.tap()
    expect(page.get_by_role("heading", level=1)).to_have_text("Acknowledged")
    page.get_by_role("link", name="Minor flood").tap()
    page.wait_for_url(f"{url}/gauges/{SITE}")
    expect(page.get_by_text("Acknowledged by duty", exact=True).first).to_be_visible()
    assert acknowledgements(world) == ["duty"]
    assert referers == []
