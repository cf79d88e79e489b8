"""Scans: which record each belongs to, and cutting it into tiles."""
