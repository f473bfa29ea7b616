"""How things are named: by our ids, and as scholars cite them."""
