"""Plans deliveries for hired vehicles that park at third-party logistics yards."""
