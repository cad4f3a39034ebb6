"""Alerts: who is owed a message, how it is composed, the outbox, and delivery."""
