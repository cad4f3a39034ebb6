"""Alerts, from an alarm to a phone.

`policy` decides who is told and when, `compose` writes the message, `outbox` stores it, and `deliver` sends it.
"""
