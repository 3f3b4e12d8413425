"""Whether two runs of a query gave the same answer, as far as the query decides it."""
