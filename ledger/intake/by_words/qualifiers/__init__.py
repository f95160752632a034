"""Columns and marks that change what a row means. Each is applied or asked about."""
