"""What is computed from readings and checks: derived checks, rollups, outages, and how long they are kept."""
