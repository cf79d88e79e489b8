"""Dereferenceable URIs: resources, terms and concepts in each format."""
