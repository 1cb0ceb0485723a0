"""The implementation under test: how to send it a request, and how to judge its reply.

The laws and `ltcn check` share this package. `adapters` sends requests to a command or to a Python
function, and `judging` gives each reply one of the `outcomes`.
"""
