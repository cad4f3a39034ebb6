import pytest

from riverwatch_dagster.phrases import place_name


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
