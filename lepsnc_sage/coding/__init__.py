"""Linear network codes and their construction."""
