"""Finds what is broken in a site's own definition files, before a page depends on them."""

from tapian.web.overlay.check import check_definitions, check_service, check_tables

__all__ = ["check_definitions", "check_service", "check_tables"]
