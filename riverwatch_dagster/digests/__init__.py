"""Digests: when they are due, the facts that they report, and their templates."""
