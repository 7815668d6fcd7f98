"""The published hand methods, one module a report. docs/hand-methods.md describes them."""

from a9812.classical import affdl, esdu, tn1458, vogt

__all__ = ["affdl", "esdu", "tn1458", "vogt"]
