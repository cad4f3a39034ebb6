"""The refresh queue, which fetches what polls do not: its kinds of job and its worker."""
