"""From records to verdicts, tables and plots."""
