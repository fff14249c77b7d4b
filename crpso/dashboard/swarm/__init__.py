"""The Swarm page: how a particle becomes a plan, and how the swarm moves."""
