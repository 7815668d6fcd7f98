"""Fortran READ and WRITE."""
