"""Benchmarks. Each figure is printed beside a peer or a floor from the same run.

A benchmark is a module of this folder with a function `measure(workshop)` that yields lines of results. Its name is
the module's, and the first line of its docstring describes it. `scripts/` holds the programs that benchmarks run as
separate processes. `docs/design/performance.md` has the method and the figures.
"""
