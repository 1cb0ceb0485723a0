"""Making cases. Purely random networks are mostly trivial, so these plant solutions, and then
push bounds onto them and just past them."""
