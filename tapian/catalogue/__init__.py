"""Import paths of Tapian 0.1 that programs may still use."""
