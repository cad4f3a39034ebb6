"""Reports of a period, for people outside the team. They are computed from the readings, and store nothing."""
