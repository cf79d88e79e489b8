"""MARC records, CNMARC and MARC 21, as entries."""
