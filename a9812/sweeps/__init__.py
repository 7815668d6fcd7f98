"""Parameter sweeps: many cases of one record."""
