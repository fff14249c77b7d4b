"""What Numba compiles for the lower bound. It has a cache of its own, apart from that of the search."""
