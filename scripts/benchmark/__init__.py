"""Benchmarks beside the peers. From the repository root: python3 -m scripts.benchmark

Every module directly in this package is a topic. It defines `run(bench: Bench) -> None`, and may
list what it needs in the literals `PIP`, `PIP_WITHOUT_DEPENDENCIES` and `APT`.
"""
