"""Writes what a run found, for people and for programs.

Start at `report`, which holds the `counts`, the `declines` and the `findings`. `headlines` gives a
finding its title. `junit` writes XML for CI, and `markdown` writes a bug report, in which `by_hand`
spells out why the reply is wrong.
"""
