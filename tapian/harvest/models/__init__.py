"""The models that a resource is offered in beside our own. Their tables are in mapping/out/.

All the code that shapes a record belongs here, since a change to this package moves every datestamp.
"""
