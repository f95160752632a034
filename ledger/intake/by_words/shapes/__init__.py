"""Cells to tidy rows, each value remembering its cell. One small module a shape."""
