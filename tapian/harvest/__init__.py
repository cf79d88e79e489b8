"""What aggregators take: other models, dumps, the description of the dataset, OAI-PMH and the change feed."""
