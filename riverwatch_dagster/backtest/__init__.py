"""Replaying stored readings through the live conditions and messages, on a virtual clock."""
