"""From a design and its motion to the exact shape of the cam."""
