import re

from riverwatch_dagster.clock import BUCKET, HOUR, MINUTE
from riverwatch_dagster.parameters import DISCHARGE
from riverwatch_dagster.web import uptime
from riverwatch_dagster.web.cache import MAX_AGE
from tests.support.world import OTHER, SITE, at, august

THIRD = "01000003"


def sites_on(site, path="/"):
    return re.findall(r'data-site="(\d+)"', site.get(path).text)


def test_alarms_come_first_then_groups_in_the_order_of_their_worst_gauge(world, site):
    groups = [{"name": "Calm reach", "gauges": [SITE]}, {"name": "Wet reach", "gauges": [OTHER]}, {"name": "Bare"}]
    world.configure(SITE, {"site": OTHER, "flood_stages": {"minor": 8}}, THIRD, groups=groups)
    for gauge in (SITE, THIRD):
        world.service.steady(gauge, at("08:00"), at("12:00"))
    world.service.feed(OTHER, at("09:00"), [6 + step / 4 for step in range(13)])
    world.backfill(august(25))
    world.poll()

    words = site.words()
    in_order = ["1 open alarm", "Minor flood:", "Wet reach", "9.00 ft Rising up 3.00 ft in 3 h", "Calm reach", "Steady"]
    assert re.search(".*".join([*in_order, "Other gauges", "Bare Uncovered"]), words), words
    assert sites_on(site) == [OTHER, SITE, THIRD]
    assert sites_on(site, "/?show=high") == sites_on(site, "/?group=Wet+reach") == [OTHER]
    assert "The threshold for minor flood is 8.00 ft" in site.words("/alarms")


def test_an_unusual_rise_has_a_badge_and_counts_as_high_water(world, site):
    world.configure()
    world.service.feed(SITE, at("11:00"), [3, 4, 5, 6, 7])
    world.poll()
    assert '<span class="badge high">Unusual rise</span>' in site.get("/").text
    assert sites_on(site, "/?show=high") == [SITE]


def test_a_stale_value_says_so_in_words_and_shows_no_trend(world, site):
    world.configure()
    world.service.feed(SITE, at("06:00"), [5 + step / 10 for step in range(13)])
    world.backfill(august(25))
    world.poll()

    words = site.words()
    assert "Stale 3 h old" in words
    assert "was 6.20 ft Unknown now" in words
    assert "Rising" not in words
    assert sites_on(site, "/?show=stale") == [SITE]


def test_a_stale_discharge_is_marked_beside_a_fresh_stage(world, site):
    world.configure({"site": SITE, "parameters": ["discharge", "stage"]})
    world.service.steady(SITE, at("08:00"), at("12:00"))
    world.service.steady(SITE, at("08:00"), at("09:00"), 1200, DISCHARGE)
    world.backfill(august(25))
    world.poll()

    assert "5.00 ft was 1,200 cfs Stale" in site.words()


def test_banners_tell_of_no_poll_yet_the_source_down_and_polling_stopped(world, site):
    world.configure()
    world.service.steady(SITE, at("11:00"), at("12:00"))
    assert "no poll yet" in site.words()
    world.poll(world.now + MAX_AGE)
    assert 'class="banner"' not in site.get("/").text

    world.service.go_down()
    world.poll_at("12:05", "12:10")
    assert "The USGS source has been down since Sun 25 Aug 12:05 UTC" in site.words()
    world.now += HOUR
    for path in ("/", f"/gauges/{SITE}"):
        assert "Polls have stopped: the last one was 1 h ago" in site.words(path)
    assert "No open alarms" not in site.words()


def test_paging_reaches_every_gauge_once_and_search_narrows_them(world, site):
    gauges = [{"site": f"02{n:06}", "name": f"{'Élan' if n % 2 else 'Wend'} at mile {n}"} for n in range(120)]
    world.configure(*gauges)

    pages = [sites_on(site, f"/?page={number}") for number in (1, 2, 3)]
    assert [len(page) for page in pages] == [50, 50, 20]
    assert [code for page in pages for code in page] == [gauge["site"] for gauge in gauges]
    assert sites_on(site, "/?page=99") == pages[2]
    assert sites_on(site, "/?q=USGS-02000007") == ["02000007"]
    assert sites_on(site, "/?q=119+élan") == ["02000119"]
    assert 'href="?page=2&amp;q=wend"' in site.get("/?q=wend").text
    assert "0 gauges match" in site.words("/?q=%25%00")


def test_unobserved_time_is_grey_and_is_neither_up_nor_down(world, site):
    world.configure()
    world.record(*[(at("06:00", day=24) + n * BUCKET + MINUTE, "up" if n < 18 else "down") for n in range(24)])
    world.drain()

    with world.db.transaction() as conn:
        [strip] = uptime.load(conn, [world.series_id()], world.now).values()
    assert [(day.day, day.up_pct, day.coverage_pct) for day in strip.days if day.observed] == [(august(24), 75, 25)]
    html = site.get("/").text
    assert [html.count(f'<path class="{part}"') for part in ("unobserved", "up", "down")] == [30, 1, 1]
    assert "75% up · 0.8% observed" in html


def test_markup_in_names_notes_groups_and_searches_stays_text(world, site):
    markup = '"><script>alert(1)</script>'
    gauge = {"site": SITE, "name": markup, "note": markup, "flood_stages": {"minor": 1}}
    world.configure(gauge, groups=[{"name": markup, "gauges": [SITE]}])
    world.service.steady(SITE, at("11:00"), at("12:00"))
    world.poll()

    for path in ("/", "/alarms", f"/gauges/{SITE}", f"/?q={markup}"):
        assert "<script>" not in site.get(path).text
        assert markup in site.words(path)


def test_a_gauges_alarms_are_one_row_under_its_name_as_people_write_it(world, site):
    gauge = {"site": SITE, "name": "SAUK R NR SAUK, WA", "parameters": ["stage", "discharge"]}
    world.configure(gauge | {"flood_stages": {"minor": 4}})
    for parameter in ("00065", DISCHARGE):
        world.service.steady(SITE, at("08:00"), at("09:00"), 5, parameter)
    world.poll_at("12:05", "12:10")

    assert len(world.status().alarms) == 4
    assert re.findall(r'data-severity="(\w+)"', site.get("/").text) == ["lost_in_flood"]
    assert "Sauk River near Sauk, WA Stale Minor flood when last seen" in site.words()
    assert sites_on(site, "/?q=river+near") == sites_on(site, "/?q=sauk+nr") == [SITE]


def test_a_badge_names_only_the_category_that_the_reading_reaches(world, site):
    world.configure({"site": SITE, "flood_stages": {"minor": 8, "major": 9}})
    world.service.feed(SITE, at("12:00"), [9.1, 8.5, 7.9])
    badges = []
    for step in range(3):
        world.poll(at("12:00") + step * BUCKET)
        badges += re.findall(r'class="badge[^>]*>([^<]+)', site.get("/").text)

    assert world.health().flood_category == "major"
    assert badges == ["Major flood", "Minor flood", "Past its crest"]


def test_the_overview_is_not_calm_until_the_stages_are_fetched_and_counts_blind_spots(world, site):
    world.configure()
    world.service.steady(SITE, at("11:00"), at("12:00"))
    world.poll()
    assert "Floods are not watched yet at 1 gauge" in site.words()
    assert "No open alarms" not in site.words()

    world.refresh()
    world.now += MAX_AGE
    assert re.search("No open alarms.*Blind spots 1", site.words())
    assert sites_on(site, "/?show=blind") == [SITE]
    assert "Blind spot: no flood stages. The NWS has no flood stages for it" in site.words(f"/gauges/{SITE}")
