"""Publish library catalogues of Chinese rubbings as validated linked data."""
