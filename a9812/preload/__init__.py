"""Preloaded bolts in tension. Equations are numbered as in NASA/TM-20250005284."""
