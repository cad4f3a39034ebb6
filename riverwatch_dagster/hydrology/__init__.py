"""What a river's readings mean: spikes, high water and estimates. Numbers in and out, with no database."""
