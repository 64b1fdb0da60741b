"""A file's solids: what each is, how they are joined, and which ring each goes with.

Nothing here knows a bearing or a maker. Only `facts` works without the CAD kernel.
"""
