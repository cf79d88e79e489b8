"""What all routes share: negotiation, forms, errors and middleware."""
