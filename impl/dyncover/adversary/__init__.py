"""An adaptive adversary. It watches a few hubs and pushes them to and across their thresholds.

scenes     how many hubs there are, and how large they get
landmarks  where a node stands, coarsely
cast       which edge a node gains or loses next
tactics    Adversary: the updates, and the free choices
"""
