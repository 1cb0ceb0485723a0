"""The former home of `seeded_case`."""

from ltcn_properties.generation.seeded import seeded_case

__all__ = ["seeded_case"]
