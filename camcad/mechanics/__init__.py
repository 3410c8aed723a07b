"""Forces, contact stress, vibration and the equivalent linkage."""
