"""USGS, the NWS and files in; readings stored."""
