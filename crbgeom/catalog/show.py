"""What `show` says of any product."""

from crbgeom.catalog.description import Description
from crbgeom.catalog.index import Catalogs
from crbgeom.catalog.ring import Ring
from crbgeom.catalog.ring_facts import ring_facts
from crbgeom.catalog.ring_text import ring_text
from crbgeom.catalog.table import Table
from crbgeom.catalog.table_describe import describe_table


def describe(product: Ring | Table, catalogs: Catalogs = ()) -> Description:
    """`catalogs` are searched, with the makers', for rings of the same outline."""
    if isinstance(product, Table):
        return describe_table(product)
    facts = ring_facts(product, catalogs)
    return Description(facts, ring_text(product, facts))
