"""The deck, listing and messages of ESDUpac A9812."""
