"""Reading networks from files, and saving codes."""
