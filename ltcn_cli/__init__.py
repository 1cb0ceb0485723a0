"""The `ltcn` command. Its arguments are the interface; none of its modules is."""
