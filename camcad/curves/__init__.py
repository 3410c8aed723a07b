"""Lines, arcs and splines: offsetting, trimming and fitting. Nothing here knows of cams."""
