"""Side-by-side validation: compare, verify and recover."""
