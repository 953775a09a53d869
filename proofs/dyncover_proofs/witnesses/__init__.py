"""Playing and storing runs. The findings and the tours are such runs."""
