"""The states and territories by their postal codes, and their time zones."""

from riverwatch_dagster.config.values import suggestion

STATES = {
    "AL": "Alabama", "AK": "Alaska", "AZ": "Arizona", "AR": "Arkansas", "CA": "California", "CO": "Colorado",
    "CT": "Connecticut", "DE": "Delaware", "DC": "District of Columbia", "FL": "Florida", "GA": "Georgia",
    "HI": "Hawaii", "ID": "Idaho", "IL": "Illinois", "IN": "Indiana", "IA": "Iowa", "KS": "Kansas", "KY": "Kentucky",
    "LA": "Louisiana", "ME": "Maine", "MD": "Maryland", "MA": "Massachusetts", "MI": "Michigan", "MN": "Minnesota",
    "MS": "Mississippi", "MO": "Missouri", "MT": "Montana", "NE": "Nebraska", "NV": "Nevada", "NH": "New Hampshire",
    "NJ": "New Jersey", "NM": "New Mexico", "NY": "New York", "NC": "North Carolina", "ND": "North Dakota",
    "OH": "Ohio", "OK": "Oklahoma", "OR": "Oregon", "PA": "Pennsylvania", "RI": "Rhode Island",
    "SC": "South Carolina", "SD": "South Dakota", "TN": "Tennessee", "TX": "Texas", "UT": "Utah", "VT": "Vermont",
    "VA": "Virginia", "WA": "Washington", "WV": "West Virginia", "WI": "Wisconsin", "WY": "Wyoming",
    "AS": "American Samoa", "GU": "Guam", "MP": "Northern Mariana Islands", "PR": "Puerto Rico",
    "VI": "Virgin Islands",
}  # fmt: skip
_ZONE_OF_STATE = {
    "Arizona": "America/Phoenix",
    "Alaska": "America/Anchorage",
    "Hawaii": "Pacific/Honolulu",
    "Puerto Rico": "America/Puerto_Rico",
    "Virgin Islands": "America/Puerto_Rico",
    "American Samoa": "Pacific/Pago_Pago",
    "Guam": "Pacific/Guam",
    "Northern Mariana Islands": "Pacific/Guam",
}
# From east to west, each with roughly the longitude at which it ends.
_ZONES = {
    "EST": ("America/New_York", -86),
    "CST": ("America/Chicago", -102),
    "MST": ("America/Denver", -114.5),
    "PST": ("America/Los_Angeles", -130),
}


def state(text: str) -> str:
    """Read a state's name, in any case, or its postal code, and return its name."""
    word = " ".join(text.split())
    for code, name in STATES.items():
        if word.upper() in (code, name.upper()):
            return name
    hint = suggestion(word.title(), list(STATES.values())) or ", such as WA or Washington"
    raise ValueError(f"{text!r} is not a state's name or postal code{hint}")


def timezone(state_name: str | None, abbreviation: str | None, longitude: float | None) -> str | None:
    """The IANA time zone of a site. USGS gives only the abbreviation of its standard time, such as PST."""
    if state_name in _ZONE_OF_STATE:
        return _ZONE_OF_STATE[state_name]
    if abbreviation in _ZONES:
        return _ZONES[abbreviation][0]
    if longitude is None or longitude > -66:
        return None
    return next((zone for zone, ends_at in _ZONES.values() if longitude > ends_at), None)
