"""Benchmarks. Each module is run as `python -m benchmarks.NAME`, and prints ratios measured within that run."""
