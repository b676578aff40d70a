"""Choosing the gains and the threshold that reach a tolerance soonest."""
