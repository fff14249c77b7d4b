"""Sweeps and benchmarks: many independent trials, on this machine's cores or on a Dask cluster."""
