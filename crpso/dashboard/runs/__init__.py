"""The Runs page: the list of saved runs, one run opened up, and several side by side."""
