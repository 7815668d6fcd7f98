"""Doublers and splices, plain and stacked, by the rules of AFFDL-TR-67-184."""
