"""The SQLite tables of a site. All SQL on the catalogue is here."""
