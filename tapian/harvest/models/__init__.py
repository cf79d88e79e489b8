"""The models that a resource is offered in beside our own. Their tables are in mapping/out/.

A change here that writes a record differently needs a new OUTPUT_VERSION in tapian/site/staleness.py.
"""
