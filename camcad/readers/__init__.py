"""One small module for each format that camcad reads back. Each takes bytes, and gives mm."""
