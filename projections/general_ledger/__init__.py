"""The journal in the layouts that general ledgers import."""
