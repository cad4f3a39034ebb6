"""The checks of `riverwatch doctor`, and the checks that a command must pass before it sends anything."""
