import pytest
from playwright.sync_api import expect

from riverwatch_dagster.clock import BUCKET
from riverwatch_dagster.web.app import build
from tests.support.world import OTHER, RIVER, SITE, STAGES, at, august
from tests.web.conftest import Site
from tests.web.test_ack import acknowledgements, flood

NAME = "<script>alert(1)</script> Creek_with_a_very_long_name_that_has_nowhere_to_break_on_a_phone"
PHONE = {"width": 360, "height": 640}

expect.set_options(timeout=60_000)


@pytest.fixture(autouse=True)
def no_page_left_open(browser):
    yield
    for context in browser.contexts:
        context.close()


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


@pytest.mark.parametrize("with_javascript", [True, False])
def test_back_shows_the_present_and_a_whole_row_opens_its_gauge(world, site, browser, with_javascript):
    world.configure(RIVER)
    world.service.feed(SITE, at("12:00"), [9, 10.5])
    world.poll()
    page = browser.new_page(java_script_enabled=with_javascript)
    page.goto(site.url)
    expect(page.get_by_role("heading", level=1)).to_have_text("No open alarms")
    level = page.locator(".gauge .value").bounding_box()
    page.mouse.click(level["x"] + 5, level["y"] + 5)
    page.wait_for_url(f"**/gauges/{SITE}")

    world.poll(world.now + BUCKET)
    page.go_back()
    assert page.get_by_role("heading", level=1).inner_text() == "Minor flood at 1 gauge"


def test_the_first_screen_answers_and_a_refresh_moves_neither_focus_nor_the_rows(world, site, browser):
    codes = [f"0200000{n}" for n in range(9)]
    world.configure(*({"site": code, "flood_stages": STAGES} for code in codes))
    for code in codes:
        floods_at_once = code == codes[0]
        world.service.feed(code, at("12:00"), [10.5 if floods_at_once else 9.5, 10.5 if code < codes[4] else 9.5])
    world.sql("UPDATE self_watch SET config_error = 'a slip'")
    world.poll()
    page = browser.new_page(viewport=PHONE)
    page.clock.install()
    page.goto(site.url)
    for part in (".banner", ".as-of", ".glance"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)

    # This gauge's alarm links to the same page as its row does.
    row = page.locator(f'[data-site="{codes[0]}"]')
    row.get_by_role("link").focus()
    row.evaluate("row => scrollBy(0, row.getBoundingClientRect().top - 200)")
    world.poll(world.now + BUCKET)
    page.clock.fast_forward("01:00")
    expect(page.get_by_role("heading", level=1)).to_have_text("Minor flood at 4 gauges")
    expect(row.get_by_role("link")).to_be_focused()
    assert row.bounding_box()["y"] == pytest.approx(200, abs=1.5)


def rising_gauge(world):
    """From 5.00 ft at 06:00 to 11.00 ft, a minor flood, at 12:00."""
    world.configure(RIVER | {"parameters": ["stage", "discharge"]})
    world.service.feed(SITE, at("06:00"), [5 + step / 4 for step in range(25)])
    world.backfill(august(25))
    world.poll()


def test_a_chart_is_read_by_touch_by_mouse_and_by_keyboard(world, site, browser):
    rising_gauge(world)
    page = browser.new_page(viewport=PHONE, has_touch=True)
    page.clock.install()
    page.goto(f"{site.url}/gauges/{SITE}?span=day")
    chart, readout = page.locator(".hydrograph"), page.locator(".readout")
    width = chart.evaluate("chart => chart.clientWidth")

    chart.focus()
    expect(readout).to_have_text("11.00 ft, Sun 25 Aug 12:00 UTC")
    page.keyboard.press("ArrowLeft")
    expect(readout).to_have_text("10.75 ft, Sun 25 Aug 11:45 UTC")
    chart.tap(position={"x": width * 21 / 24, "y": 50})
    expect(readout).to_have_text("8.00 ft, Sun 25 Aug 09:00 UTC")
    chart.hover(position={"x": width * 22 / 24, "y": 50})
    expect(readout).to_have_text("9.00 ft, Sun 25 Aug 10:00 UTC")

    page.mouse.move(0, 0)
    world.poll(world.now + BUCKET)
    page.clock.fast_forward("01:00")
    expect(page.locator(".as-of")).to_contain_text("12:15")
    page.keyboard.press("ArrowRight")
    expect(readout).to_have_text("9.25 ft, Sun 25 Aug 10:15 UTC")


@pytest.mark.parametrize("with_javascript", [True, False])
def test_the_chart_stays_in_view_when_another_span_is_chosen(world, site, browser, with_javascript):
    rising_gauge(world)
    page = browser.new_page(viewport=PHONE, java_script_enabled=with_javascript)
    page.goto(f"{site.url}/gauges/{SITE}")
    page.evaluate("document.getElementById('chart').scrollIntoView()")
    page.get_by_role("link", name="Month").click()

    expect(page.locator(".tabs [aria-current]")).to_have_text("Month")
    expect(page.locator(".hydrograph")).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("heading", level=1)).not_to_be_in_viewport()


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
    page = browser.new_page(viewport=PHONE, java_script_enabled=with_javascript, has_touch=True)
    page.goto(flood(world, url))
    button = page.get_by_role("button")
    box = button.bounding_box()
    assert box["width"] > 300 and box["height"] >= 48 and box["y"] + box["height"] <= 640
    assert acknowledgements(world) == []

    button.tap()
    expect(page.get_by_role("heading", level=1)).to_have_text("Acknowledged")
    page.get_by_role("link", name="Minor flood").tap()
    page.wait_for_url(f"{url}/gauges/{SITE}")
    expect(page.get_by_text("Acknowledged", exact=True)).to_be_visible()
    page.go_back()
    expect(page.get_by_role("heading", level=1)).to_have_text("Acknowledged")
    assert acknowledgements(world) == ["duty"]
    assert referers == []
