"""The USGS parameter codes that Riverwatch knows, with their names and units."""

DISCHARGE = "00060"
STAGE = "00065"
PARAMETER_NAMES = {DISCHARGE: "discharge", STAGE: "stage"}
# A lake's or reservoir's surface, above NGVD29, NAVD88, or for an estuary NAVD88.
ELEVATIONS = ("62614", "62615", "62620")
# The parameters that are a height of water.
LEVELS = (STAGE, *ELEVATIONS)
UNITS = {DISCHARGE: "cfs"} | dict.fromkeys(LEVELS, "ft")
