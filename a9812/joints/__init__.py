"""Joint files: any stack of plates, flexibility formulas and load histories."""
