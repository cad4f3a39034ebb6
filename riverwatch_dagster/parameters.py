"""The USGS parameter codes that Riverwatch knows, with their names and units."""

DISCHARGE = "00060"
STAGE = "00065"
# The height of the water above a vertical datum, in order of preference: a lake above NGVD 29, a lake above NAVD 88,
# an estuary above NAVD 88, a reservoir above its own datum, a stream above NAVD 88, the tide above NAVD 88, and an
# estuary above NGVD 29.
ELEVATIONS = ("62614", "62615", "62620", "00062", "63160", "72279", "62619")
# The parameters that are a height of water, and so can be judged against flood stages in feet.
LEVELS = (STAGE, *ELEVATIONS)
# The discharge, and the same with the tide filtered out.
FLOWS = (DISCHARGE, "72137")

# The name and unit of other parameters that are often watched. pH has no unit.
_OTHERS = {
    "00010": ("water temperature", "°C"),
    "00011": ("water temperature", "°F"),
    "00020": ("air temperature", "°C"),
    "00021": ("air temperature", "°F"),
    "00045": ("precipitation", "in"),
    "00054": ("reservoir storage", "acre-ft"),
    "00055": ("stream velocity", "ft/s"),
    "00095": ("specific conductance", "µS/cm"),
    "00300": ("dissolved oxygen", "mg/L"),
    "00400": ("pH", ""),
    "00480": ("salinity", "ppt"),
    "63680": ("turbidity", "FNU"),
    "72019": ("depth to water", "ft"),
    "72137": ("tidally filtered discharge", "cfs"),
    "72255": ("mean velocity", "ft/s"),
    "99133": ("nitrate", "mg/L as N"),
}

# Both have the same keys. Several codes may share a name.
PARAMETER_NAMES = {
    DISCHARGE: "discharge",
    STAGE: "stage",
    **dict.fromkeys(ELEVATIONS, "elevation"),
    **{code: name for code, (name, _) in _OTHERS.items()},
}
UNITS = {
    DISCHARGE: "cfs",
    **dict.fromkeys(LEVELS, "ft"),
    **{code: unit for code, (_, unit) in _OTHERS.items()},
}
