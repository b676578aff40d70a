"""Reproduce, verify and certify the SIU algorithm of Chen, Kar and Moura."""
