"""What a run tells its reader.

Start at `report`, which holds the `counts`, the `declines` and the `findings`. `junit` and
`markdown` write them for other programs and for a reasoner's own tracker, where `headlines`
names a fault and `by_hand` shows it.
"""
