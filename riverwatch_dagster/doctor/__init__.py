"""The checks of `riverwatch doctor`, and those that a command must pass before it sends anything."""
