"""What cataloguers write, read by pure functions of text. Their knowledge lives in vocab/."""
