"""The values that pass between the stages: source records, the Description, and findings."""
