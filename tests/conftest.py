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

pytest_plugins = ["pytester"]
