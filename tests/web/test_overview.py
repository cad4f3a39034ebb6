import html
import re
from urllib.parse import urlencode

from riverwatch_dagster.clock import BUCKET, HOUR, MINUTE
from riverwatch_dagster.parameters import DISCHARGE
from riverwatch_dagster.web import uptime
from riverwatch_dagster.web.cache import MAX_AGE
from tests.support.world import OTHER, SITE, STAGES, at, august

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
    assert site.get("/").text.count('class="banner"') == 1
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
    assert 'href="?q=wend&amp;page=2"' in site.get("/?q=wend").text
    assert "0 gauges match" in site.words("/?q=%25%00")


def test_unobserved_time_is_grey_and_is_neither_up_nor_down(world, site):
    world.configure()
    world.record(*[(at("06:00", day=24) + n * BUCKET + MINUTE, "up" if n < 18 else "down") for n in range(24)])
    world.drain()

    with world.db.transaction() as conn:
        [strip] = uptime.load(conn, [world.series_id()], world.now).values()
    assert [(day.day, day.up_pct, day.coverage_pct) for day in strip.days if day.observed] == [(august(24), 75, 25)]
    page = site.get("/").text
    assert [page.count(f'<path class="{part}"') for part in ("unobserved", "up", "down")] == [30, 1, 1]
    assert "75% up · 0.8% observed" in page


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
    assert re.findall(r'<li class="([^"]+)" data-key="alarm ', site.get("/").text) == ["silent_in_flood lost minor"]
    assert "1 in flood of 1 gauge 1 silent of 1 gauge 1 in high water" in site.words()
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
    words = site.words(f"/gauges/{SITE}")
    assert "Blind spot: no flood stages. This gauge raises no flood alarm" in words
    assert "flood_stages" not in words


def test_the_first_lines_count_floods_high_water_and_silence(world, site):
    levels = {"02000001": 21, "02000002": 16, "02000003": 7, "02000004": 2, "02000005": 2}
    world.configure(*({"site": code, "flood_stages": {"action": 6, **STAGES}} for code in levels))
    for code, level in levels.items():
        world.service.steady(code, at("08:00"), at("09:00" if code == "02000005" else "12:00"), level)
    world.poll()

    words = site.words()
    assert "Major flood at 1 gauge Riverwatch is watching" in words
    assert "2 in flood 1 more in high water 1 silent of 5 gauges" in words


def test_a_trouble_of_riverwatchs_own_is_a_banner_on_every_page_without_its_advice(world, site):
    world.configure({"site": SITE, "flood_stages": STAGES})
    world.service.steady(SITE, at("11:00"), at("12:00"))
    world.sql("UPDATE self_watch SET config_error = 'subscribers[0].notify is missing'")
    world.poll()

    for path in ("/", "/alarms", f"/gauges/{SITE}"):
        [banner] = re.findall(r'class="banner[^>]*>([^<]+)', site.get(path).text)
        assert banner == "Riverwatch cannot use its configuration file. This page may be missing something."
        assert "subscribers[0]" not in site.words(path)
    assert "No flood is known, but Riverwatch has a problem As of" in site.words()


def test_a_group_a_view_and_a_search_combine(world, site):
    names = {"02000001": "Wend at Osier", "02000002": "Wend at Mill", "02000003": "Quill at Mill", "02000004": "Mill"}
    gauges = [{"site": code, "name": name} for code, name in names.items()]
    world.configure(*gauges, groups=[{"name": "North", "gauges": list(names)[:3]}])
    for code in names:
        world.service.steady(code, at("08:00"), at("12:00" if code == "02000003" else "09:00"))
    world.poll()

    def follow(path, label):
        return "/" + html.unescape(re.search(rf'href="([^"]+)"[^>]*>{label}', site.get(path).text)[1])

    chosen = follow(follow("/", "North"), "Stale")
    assert sites_on(site, chosen) == ["02000001", "02000002"]
    kept = dict(re.findall(r'type="hidden" name="(\w+)" value="(\w+)"', site.get(chosen).text))
    searched = "/?" + urlencode({"q": "mill", **kept})
    assert sites_on(site, searched) == ["02000002"]
    assert "All gauges 2 Stale 1" in site.words(searched)
    assert sites_on(site, follow(searched, "All groups")) == ["02000002", "02000004"]


def test_search_finds_a_gauge_however_its_name_is_written(world, site):
    names = {SITE: "QUILL R AT PORT ANSEL, IL", OTHER: "Cinder Run at Halt Road", THIRD: "QUILL R NR OSIER, IL"}
    gauges = [{"site": code, "name": name} for code, name in names.items()]
    world.configure(*gauges, groups=[{"name": "Tributaries", "gauges": [OTHER]}])
    expected = {
        "Port-Ansel": [SITE],
        "Halt Rd": [OTHER],
        "tributaries": [OTHER],
        "quill river": [SITE, THIRD],
        f"Quill River near Osier, IL ({THIRD})": [THIRD],
        f"Minor flood: Quill River at Port Ansel, IL ({SITE}) at 14.71 ft": [SITE],
        "Minor flood: Quill River at Port Ansel at 14.71 ft": [SITE],
        "Halt Osier": [],
    }
    assert {typed: sites_on(site, "/?" + urlencode({"q": typed})) for typed in expected} == expected


def test_a_group_is_in_river_order_with_its_crests_or_worst_first_on_request(world, site):
    gauges = [{"site": code, "flood_stages": {"minor": 8}} for code in (SITE, OTHER, THIRD)]
    world.configure(*gauges, groups=[{"name": "Quill", "gauges": [THIRD, SITE, OTHER]}])
    world.service.feed(THIRD, at("09:00"), [5, 6, 5.5, 5], every=HOUR)
    world.service.feed(SITE, at("09:00"), [5, 5, 6.5, 6], every=HOUR)
    world.service.feed(OTHER, at("09:00"), [7, 7, 8, 9], every=HOUR)
    world.backfill(august(25))
    world.poll()

    assert sites_on(site, "/?group=Quill") == [THIRD, SITE, OTHER]
    crests = re.findall(r"Crested at (\S+) ft, Sun 25 Aug (\S+)", site.words("/?group=Quill"))
    assert crests == [("6.00", "10:00"), ("6.50", "11:00")]
    assert sites_on(site, "/?group=Quill&order=worst")[0] == OTHER
