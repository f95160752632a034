"""What a reviewer would ask of an application. `checks.py` lists every warning."""
