"""Networks, their cuts and primary sets, orientation, and a catalogue."""
