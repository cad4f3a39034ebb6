from playwright.sync_api import expect

from riverwatch_dagster.clock import BUCKET
from tests.support.world import OTHER, SITE, at, august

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
