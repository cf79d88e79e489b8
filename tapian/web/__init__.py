"""The HTTP service: one module a protocol."""
