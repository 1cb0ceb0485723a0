import gc

from hypothesis import HealthCheck, settings

# Every setting is given, because CI=true changes the defaults. A run without this folder, such as
# `pytest properties`, does not load this file, and `--hypothesis-profile` overrides it.
settings.register_profile(
    "seeded",
    max_examples=20,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# The tests make many small values and few cycles, so frequent collection only costs time.
gc.set_threshold(50_000)

pytest_plugins = ["pytester"]
