"""The second proof, by exchange; rules without boosts; the Nudge class."""
