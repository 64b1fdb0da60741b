"""What users call from Python, and the jobs that the commands share with it."""
