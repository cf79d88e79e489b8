"""The HTTP service: one module a protocol."""

from tapian.web.app import create_app

__all__ = ["create_app"]
