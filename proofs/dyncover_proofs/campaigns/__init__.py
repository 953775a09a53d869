"""What every long run has: a subject, a goal, workers, checkpoints and a verdict."""
