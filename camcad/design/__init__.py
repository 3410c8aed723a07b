"""From a design file, as people save it, to checked values in mm, N, kg, s and radians."""
