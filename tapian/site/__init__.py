"""A site: its folder, its settings, and what can be done to it."""
