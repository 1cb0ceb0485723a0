"""The paper as executable specs, and its algorithm as printed."""
