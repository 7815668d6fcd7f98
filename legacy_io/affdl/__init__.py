"""The decks and listings of the four programs in AFFDL-TR-67-184."""
