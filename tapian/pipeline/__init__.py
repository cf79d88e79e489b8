"""One update of a site, from the records of a file to a new release."""
