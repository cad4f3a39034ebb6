"""How things stand, in one report: for `riverwatch status`, the status page and digests."""
