"""Solve users' problems. `maximize.py` lists its stages, which work on a `Problem` and a `Best`.

No answer may depend on timing or on the number of cores, unless the call has `seconds`.
"""
