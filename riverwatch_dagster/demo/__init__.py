"""A simulated USGS service, and the invented basin that `riverwatch demo` watches through it."""
