"""Holding the follower against a file. Nothing here uses the envelope or the fitter."""
