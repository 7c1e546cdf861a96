"""Turn a trace into the scenes of a step-through."""
