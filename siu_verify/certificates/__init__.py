"""Certificates of the error bound for all time: their producer, and an independent checker."""
