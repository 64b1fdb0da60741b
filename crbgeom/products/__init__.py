"""The kinds of product, rings and tables, behind one interface."""

from crbgeom.catalog import Ring, Table
from crbgeom.products.product import Product


def product_for(record: Ring | Table) -> Product:
    # Imported here, so that a command pays only for the kind that it uses.
    if isinstance(record, Ring):
        from crbgeom.products.ring import RingProduct

        return RingProduct(record)
    from crbgeom.products.table import TableProduct

    return TableProduct(record)
