"""The system of record: source records, identities and decisions, and the releases derived from them."""
