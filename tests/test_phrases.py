import pytest

from riverwatch_dagster.phrases import place_name, trend


@pytest.mark.parametrize(
    ("usgs", "written"),
    [
        ("SKAGIT RIVER NEAR MOUNT VERNON, WA", "Skagit River near Mount Vernon, WA"),
        ("SF NOOKSACK R ABV POTTER BRIDGE AT VAN ZANDT, WA", "SF Nooksack River above Potter Bridge at Van Zandt, WA"),
        ("SAUK RIVER AB WHITE CHUCK RIVER NR  DARRINGTON WA", "Sauk River above White Chuck River near Darrington WA"),
        ("MCKENZIE RIVER AT 200TH ST, O'BRIEN'S I-5", "McKenzie River at 200th St, O'Brien's I-5"),
        ("Guadalupe Rv at Comfort, TX", "Guadalupe Rv at Comfort, TX"),
    ],
)
def test_a_name_in_capitals_is_shown_as_people_write_it(usgs, written):
    assert place_name(usgs) == written


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((0.01, "00065"), "steady"),
        ((-0.04, "62614"), "steady"),
        ((10.05 - 10, "00065"), "up 0.05 ft"),
        ((-120, "00060"), "down 120 cfs"),
        ((-120, "00060", 133_000), "steady"),
        ((0.5, "00010", 12), "increased by 0.5 °C"),
        ((-5.5, "72019", 2.5), "decreased by 5.5 ft"),
        ((1.5, "72279"), "up 1.50 ft"),
        ((None, "00065"), "no trend"),
    ],
)
def test_a_change_within_the_noise_is_steady(arguments, words):
    assert trend(*arguments) == words
