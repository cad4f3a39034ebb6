"""Telling people: who is owed a message, its words, the outbox, digests, the status report and backtests."""
