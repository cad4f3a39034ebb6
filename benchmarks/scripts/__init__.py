"""Programs that the benchmarks run as separate processes."""
