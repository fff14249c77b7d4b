"""The Tuning page: sweeps, and the paper's experiment."""
