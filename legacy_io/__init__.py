"""The text of the old programs: decks, listings and messages. Standard library only."""
