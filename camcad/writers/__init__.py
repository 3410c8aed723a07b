"""One small module for each format that camcad writes. Each returns bytes."""
