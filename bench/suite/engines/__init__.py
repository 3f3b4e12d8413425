"""Starting, loading and asking Asterism and its peers."""
