"""What a river's readings mean: episodes, spikes and high water. Numbers in and out, with no database."""
