"""What bhi, bmatching, bk and bhi15 share: a dirty node moves one level at a time.

parameters  their constants and their scale
stepwise    their views, their moments and their loop
"""
