"""Riverwatch watches USGS river gauges."""
