"""The kinds of product, rings and tables, behind one interface."""
