"""What aggregators fetch: OAI-PMH, the change feed, dumps, the dataset's description and sitemaps."""
