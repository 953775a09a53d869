"""What the algorithms share in which an edge simply takes the highest level among its ends."""
