"""The parts of a run. Each measures one kind of thing and adds its records."""
