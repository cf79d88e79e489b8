"""Going past one machine: publishing to another SPARQL store, querying it, and drafting records on a Dask cluster."""
