"""What a write did or would do: its previews, and its sheets as they were understood."""
