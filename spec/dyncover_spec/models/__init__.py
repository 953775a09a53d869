"""What a model of an algorithm is made of. Each paper's own is the `model.py` in its folder."""
