"""The register of famous stones and people in vocab/register/, and how a record is recognised as one of them."""
