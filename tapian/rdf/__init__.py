"""Description to triples, and their validation."""
