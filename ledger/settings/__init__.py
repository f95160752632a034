"""TOML files of settings, and the one that opens a set of books."""
