"""Reconciliation with authority files: one matcher, for our names against theirs and for theirs against ours."""
