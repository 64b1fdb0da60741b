"""One size as the designation parser sees it, whether a ring or a linear table."""

from dataclasses import dataclass
from functools import cached_property

from crbgeom.catalog.makers import family, known_codes
from crbgeom.catalog.order import Codes, offered, order
from crbgeom.catalog.ring import Ring
from crbgeom.catalog.row import Row
from crbgeom.catalog.table import Table


@dataclass(frozen=True, eq=False)
class Listing:
    size: Row | Table
    own: bool = False
    """From a user's catalogue."""

    @property
    def maker(self) -> str:
        return self.size.maker

    @property
    def name(self) -> str:
        return self.size.name

    def __str__(self) -> str:
        return f"{self.maker} {self.name}"

    @property
    def aliases(self) -> tuple[str, ...]:
        if isinstance(self.size, Row):
            return self.size.aliases
        # VRT2035A is also written with its series first: VRT-A 2035.
        return (self.size.series + "".join(filter(str.isdigit, self.name)),)

    @cached_property
    def outline(self) -> tuple[float, float, float]:
        """The three figures that people write beside a name."""
        size = self.size
        return (size.d, size.D, size.B) if isinstance(size, Row) else (size.W, size.M, size.L)

    @cached_property
    def vocabulary(self) -> dict[str, str]:
        """The slot of each code that the maker uses, whether or not this size is offered in it."""
        if isinstance(self.size, Table):
            return {"M": "material"}
        kind = family(self.size.family)
        own = {code: slot for slot, codes in kind.offers.items() for code in codes}
        return known_codes(kind.maker.name) | own

    @property
    def offers(self) -> dict[str, tuple[str, ...]]:
        """The codes that this size can have, by slot."""
        if isinstance(self.size, Table):
            return {"material": ("M",)}
        kind = family(self.size.family)
        slots = kind.maker.code_order
        return {slot: codes for slot in slots if (codes := offered(self.size, kind, slot))}

    def is_a_copy_of(self, other: "Listing") -> bool:
        """Whether two makers print the same figures."""
        figures = ("d", "D", "B", "dp", "ds", "Dh", "r", "C", "C0", "split")
        return all(getattr(self.size, x, None) == getattr(other.size, x, None) for x in figures)

    def order(self, codes: Codes, remarks: tuple[str, ...] = ()) -> Ring | Table:
        if isinstance(self.size, Row):
            return order(self.size, codes, remarks)
        table = self.size.as_stainless() if codes else self.size
        return table.model_copy(update={"remarks": remarks}) if remarks else table
