"""What the arguments for bch and for the stepwise algorithms share."""
