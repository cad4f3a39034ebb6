"""Showing the alarm rules what is new and telling people: live, and in a backtest."""
