"""``make bench``: each job beside its baseline, measured in one run."""
