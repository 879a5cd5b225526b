"""Pictures, LaTeX and worked output. Nothing here does mathematics."""
