"""One package a standard: target keys, rules and steps."""
