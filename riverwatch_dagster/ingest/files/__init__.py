"""Readings from files: unpacked, read as cells, understood, staged whole, and only then stored."""
