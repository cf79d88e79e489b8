"""The models that a resource is offered in beside our own. Their tables are in mapping/out/."""
