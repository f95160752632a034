"""The month end: checklist, status, findings, estimates, sign-offs and reconciliation."""
