"""What the exact model and the lower bound share: the goals in their order, the networks, and the watch."""
