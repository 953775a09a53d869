"""Holds real runs to the models, so that a model that is too narrow, or sees otherwise, fails.

follower   takes a run's steps in its model, and compares
recording  a run's events, and the views that its monitor judged
script     those as steps of a model, each with what it must change
levels     the steps of bch and of the stepwise algorithms
bhn        the steps of bhn
matching   finds each judged view among the model's
"""
