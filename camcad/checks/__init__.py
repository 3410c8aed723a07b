"""What is wrong with a cam, what to change, and the smallest cam that works."""
