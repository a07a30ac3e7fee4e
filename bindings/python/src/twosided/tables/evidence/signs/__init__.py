"""The rules that `_verdict` applies. Each looks for one sign, and tells it with its remedy."""
