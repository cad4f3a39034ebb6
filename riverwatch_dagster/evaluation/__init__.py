"""Running the alarm rules on what is new and sending the resulting messages, live and in a backtest."""
