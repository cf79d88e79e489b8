"""What takes more than one record: links, stones and people that are the same, and checks across records."""
