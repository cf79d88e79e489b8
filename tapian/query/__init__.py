"""Running the SPARQL queries of users, without letting one harm the service."""
