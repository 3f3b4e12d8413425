"""The data sets and their queries."""
